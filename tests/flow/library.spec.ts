import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';
import { urls } from '../harness';
import { ManagerPage } from '../panel/manager-page';

const words = (flow) => flow.locator('.atl-flow-lead, .atl-flow-name, .atl-flow-note');
const finished = (flow) => expect(flow.getByRole('status')).toContainText('From a run', { timeout: 100_000 });

/** Where an element of a state's picture is drawn: inside the picture or not, and at what scale and opacity. */
const drawn = (card, selector) =>
  card.locator('.atl-snapshot').evaluate((picture, selector) => {
    const frame = picture.querySelector('iframe');
    const element = frame.contentDocument.querySelector(selector);
    const [room, page, box] = [picture, frame, element].map((one) => one.getBoundingClientRect());
    const scale = page.width / frame.offsetWidth;
    const [x, y] = [page.left + (box.left + box.width / 2) * scale, page.top + (box.top + box.height / 2) * scale];
    return {
      isInside: x > room.left && x < room.right && y > room.top && y < room.bottom,
      isReadable: scale >= 0.54,
      isSeen: element.checkVisibility({ opacityProperty: true, visibilityProperty: true }),
    };
  }, selector);

test('flows on a component library have the states that a person would list', async ({ page }) => {
  await page.setViewportSize({ width: 1100, height: 4000 });
  await page.goto(`${urls.fixtures}/iframe.html?id=flow-on-a-library--docs&viewMode=docs`);
  const flow = (names) => page.getByRole('figure', { name: `Async flow: ${names}`, exact: true });
  const expected = {
    'Full, Vacant, Second Try': [
      ...['Loading', 'GET /berths 200', 'in Full', 'Noord', 'GET /berths 200', 'in Vacant', 'Geen ligplaatsen'],
      ...['GET /berths 502', 'Error', 'click Opnieuw', 'Loading', 'GET /berths 200', 'Noord'],
    ],
    'Slow, Endless': ['Loading', 'waiting for GET /berths', 'GET /berths 200', 'Noord'],
    'Released, Kept': [
      ...['Release berth', 'click Release berth', 'Dialog', 'click Confirm', 'Loading'],
      ...['DELETE /booking 200', 'Berth released', 'DELETE /booking 423', 'Error'],
    ],
    'Power Refused': ['Shore power off', 'click Shore power', 'Shore power on', 'PUT /power 503', 'Shore power off'],
    'Known, Expired': ['Loading', 'POST /graphql 200', 'Bonjour Maud', 'POST /graphql 200 with errors', 'Error'],
    Persistent: [
      'Loading',
      'GET /berths 200',
      'Noord',
      'GET /berths 500, 4 tries',
      'GET /berths no network, 4 tries',
      'Error',
    ],
  };
  for (const [names, list] of Object.entries(expected)) {
    await finished(flow(names));
    await expect.soft(words(flow(names))).toHaveText(list);
  }
  await expect(page.locator('.atl-flow-problem')).toHaveCount(0);

  const cards = flow('Released, Kept').locator('.atl-flow-state');
  const shown = ['button', '[role=dialog] h2', '[role=progressbar]', '[role=alert]', '[role=alert]'];
  for (const [place, selector] of shown.entries())
    await expect
      .poll(() => drawn(cards.nth(place), selector))
      .toEqual({ isInside: true, isReadable: true, isSeen: true });
  const arc = cards.nth(2).locator('iframe').contentFrame().locator('circle');
  expect(await arc.evaluate((circle) => parseFloat(getComputedStyle(circle).strokeDasharray))).toBeGreaterThan(30);
  await expect(cards.nth(3).locator('iframe').contentFrame().locator('[role=dialog]')).toHaveCount(0);
});

test('"Try failures" finds the spinner that never stops and the crash, and leaves the story alone', async ({
  page,
}) => {
  await page.setViewportSize({ width: 1440, height: 900 });
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'flow-library--signed');
  await expect(manager.status).toHaveText('Clean');
  await page.evaluate(() => localStorage.removeItem('signed'));
  await manager.story.locator('h2').evaluate((heading) => (heading.id = 'untouched'));

  await manager.button('Try failures').click();
  await expect(manager.panel.getByRole('status')).toContainText(/Trying .* \(\d of 6\)/);
  await page.getByRole('tab', { name: /Interactions/ }).click();
  await manager.tab.click();
  await finished(manager.panel);
  const failing = (request) => [`${request} 500`, `${request} no network`];
  await expect(words(manager.panel)).toHaveText([
    ...['Loading', 'GET /boat 200', 'Loading', 'GET /entries 200', 'Sign 2 entries'],
    ...['click Sign 2 entries', 'POST /signature 200', 'Signed'],
    ...['click Sign 2 entries', ...failing('POST /signature'), 'Error'],
    ...[...failing('GET /entries'), 'Crash', /^GET \/entries at tests\/flow\/Library\.tsx:\d+$/],
    ...[...failing('GET /boat'), 'No error state', /^GET \/boat at tests\/flow\/Library\.tsx:\d+$/],
  ]);
  await expect(manager.panel.getByRole('alert')).toHaveCount(0);
  await expect(manager.panel.getByText(/No error state: GET \/boat/)).toBeInViewport();
  await expect(manager.panel.getByText(/^Error: POST \/signature/)).toBeInViewport();
  const card = (name) => manager.panel.locator(`[data-failure="${name}"]`);
  await expect(card('Crash')).toBeInViewport({ ratio: 0.9 });
  await manager.button(/^No error state$/).click();
  await expect(card('No error state')).toBeInViewport({ ratio: 0.9 });
  await page.keyboard.press('Enter');
  await expect(manager.panel.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(manager.panel.getByRole('dialog')).toHaveCount(0);
  const audit = new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).include('.atl-flow');
  expect((await audit.analyze()).violations).toEqual([]);

  // The canvas's run and the flow's ordinary one.
  expect(await page.evaluate(() => [window.signatures, localStorage.signed])).toEqual([2, undefined]);
  await expect(manager.story.locator('#untouched')).toBeVisible();
  await manager.button('Back to the timeline').click();
  await expect(manager.status).toHaveText('Clean');
});

test('it says how many requests it leaves out, and stops when told', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'flow-library--many-requests');
  await manager.button('Try failures').click();
  await expect(manager.panel.getByRole('status')).toContainText(/\([2-9] of 24\)/, { timeout: 60_000 });
  await expect(manager.panel).toContainText('2 more requests left out');
  await manager.button(/^Stop$/).click();
  await expect(manager.panel.getByRole('status')).toContainText('Stopped');
  await expect(page.getByTitle('A story that runs for a flow')).toHaveCount(0);
  await expect(manager.panel.locator('.atl-flow-name')).toHaveText(['Loading', '14 buoys', 'Error']);
});

test('it says so where there is no failure to try', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'flow-library--power-refused');
  await manager.button('Try failures').click();
  await expect(manager.panel.getByText('No request succeeded, so there is no failure to try.')).toBeInViewport();
});

test('the film strip has a screen for each state, and its commits are a key away', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'flow-library--released');
  await expect(manager.status).not.toHaveText('Recording');
  await manager.showFilm();
  await expect(manager.story.getByRole('dialog')).toHaveCount(0);
  const names = () => manager.screens.evaluateAll((buttons) => buttons.map(({ title }) => title));
  await expect.poll(names).toEqual(['Release berth', 'Dialog', 'Loading', 'Berth released']);
  await manager.screens.last().click();
  await expect(manager.snapshot.getByText('Give it up?')).toHaveCount(0);
  await page.keyboard.press('ArrowLeft');
  await expect(manager.stage).toContainText('Screen 3 of 4');
  await page.keyboard.press('.');
  await expect(manager.stage).toContainText(/Screen 4 of 4.*commit 1 of/);
  await expect(manager.snapshot.getByText('Give it up?')).toBeAttached();
});
