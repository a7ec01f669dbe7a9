import AxeBuilder from '@axe-core/playwright';
import { expect, test, type Locator, type Page } from '@playwright/test';
import { urls } from '../harness';

async function openDocs(page: Page, name: string, query = '') {
  await page.setViewportSize({ width: 1400, height: 1000 });
  await page.goto(`${urls.fixtures}/index.html?path=/docs/flow-${name}--docs${query}`);
  const docs = page.frameLocator('#storybook-preview-iframe');
  return { docs, flow: (names: string) => docs.getByRole('figure', { name: `Async flow: ${names}`, exact: true }) };
}

const finished = (flow: Locator) => expect(flow.getByRole('status')).toContainText('From a run', { timeout: 60_000 });
const steps = (flow: Locator) => flow.locator('.atl-flow-lead, .atl-flow-name');
const picture = (flow: Locator, index: number) => flow.locator('iframe').nth(index).contentFrame().locator('body');

test('flows for one URL on one page each show their own responses, whatever the network mode', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const { docs, flow } = await openDocs(page, 'same-url', '&globals=actTimelineNetwork:offline');
  const [success, retry, branching] = [flow('Success'), flow('Retry'), flow('Success, Empty, Server Error')];
  await finished(success);
  await finished(retry);

  await test.step('storyboards', async () => {
    await expect(steps(success)).toHaveText(['Loading', 'GET /api/books 200', 'List']);
    await expect(steps(retry)).toHaveText([
      ...['Loading', 'GET /api/books 500', 'Error'],
      ...['click Retry', 'Loading', 'GET /api/books 200', 'List'],
    ]);
    await expect(picture(success, 0)).toContainText('Loading…');
    await expect(picture(success, 1)).toContainText('Ulysses');
    await expect(picture(retry, 1)).toContainText('The shelf is out of reach');
    await expect(picture(retry, 3)).toContainText('Dubliners');
  });

  await test.step('the page keeps its own handlers', async () => {
    await expect(docs.locator('.sb-story')).toHaveText('No books yet');
    expect(await docs.locator('body').evaluate(async () => (await fetch('/api/books')).json())).toEqual([]);
  });

  await test.step('a picture opens at full size', async () => {
    await success.getByRole('button', { name: 'Enlarge List' }).click();
    await expect(picture(success.getByRole('dialog'), 0)).toContainText('Ulysses');
    await page.keyboard.press('Escape');
    await expect(success.getByRole('dialog')).toHaveCount(0);
  });

  await test.step('sequence', async () => {
    await retry.getByRole('button', { name: 'Sequence' }).click();
    await expect(retry.getByRole('listitem').filter({ hasNotText: 'findBy' })).toHaveText([
      'Test to Books: render',
      'Books shows: Loading',
      'Books to Network: GET /api/books',
      'Network to Books: 500',
      'Books shows: Error: The shelf is out of reach',
      'Test to Books: click Retry',
      'Books shows: Loading',
      'Books to Network: GET /api/books',
      'Network to Books: 200',
      'Books shows: List: Dubliners',
    ]);
  });

  await test.step('several stories run once in view, and branch', async () => {
    await expect(branching.getByRole('status')).toHaveText('Runs when scrolled into view');
    await expect(docs.getByTitle('A story that runs for a flow')).toHaveCount(0);
    await branching.scrollIntoViewIfNeeded();
    await finished(branching);
    await branching.getByRole('button', { name: 'Copy as Mermaid' }).click();
    await expect(branching.getByRole('button', { name: 'Copied' })).toBeVisible();
    expect((await page.evaluate(() => navigator.clipboard.readText())).trim().split(/\n */)).toEqual([
      'flowchart LR',
      's0["Loading"]',
      's1["List<br>Emma"]',
      's0 -->|"GET /api/books 200<br>in Success"| s1',
      's2["No books yet"]',
      's0 -->|"GET /api/books 200<br>in Empty"| s2',
      's3["Error<br>The shelf is out of reach"]',
      's0 -->|"GET /api/books 500"| s3',
    ]);
    await expect(branching.getByRole('list', { name: 'After Loading, one of' }).locator('> li')).toHaveCount(3);
  });
});

test('a run leaves the focus, the scroll position and the channel alone', async ({ page }) => {
  const { docs, flow } = await openDocs(page, 'undisturbed');
  const elsewhere = docs.getByRole('button', { name: 'Elsewhere' });
  await elsewhere.focus();
  const scrolled = await flow('Typing').evaluate((figure) => {
    const heard: string[] = [];
    Object.assign(window, { heard });
    addEventListener('message', ({ data }) => String(data).includes('flow-books--typing') && heard.push(data));
    figure.scrollIntoView({ block: 'start' });
    return scrollY;
  });
  await finished(flow('Typing'));

  await expect(steps(flow('Typing'))).toHaveText([
    ...['Save', 'type "<b>hi</b>"', 'Filled in'],
    ...['click Save', 'after 50 ms', 'Saved <b>hi</b>'],
  ]);
  await expect(elsewhere).toBeFocused();
  expect(await elsewhere.evaluate(() => [scrollY, (window as { heard?: string[] }).heard])).toEqual([scrolled, []]);
});

test('a story that cannot be drawn says why, accessibly, and the others are drawn', async ({ page }) => {
  await page.setViewportSize({ width: 1100, height: 1400 });
  await page.goto(`${urls.fixtures}/iframe.html?id=flow-problems--docs&viewMode=docs`);
  const mixed = page.getByRole('figure', { name: 'Async flow: Failing, Disabled, Empty' });
  await finished(mixed);
  await expect(page.locator('.atl-flow-problem')).toHaveText([
    /^Hung did not end within 0.3 s/,
    /^Failing failed, so its flow is not drawn.*expected 'Emma' to be 'Ulysses'/,
    /^Disabled sets actTimeline.disable/,
    /of\[1\] is undefined/,
    /of is not a story/,
  ]);
  await expect(steps(mixed)).toHaveText(['Loading', 'GET /api/books 200', 'No books yet']);

  for (const view of ['Storyboard', 'Sequence']) {
    await mixed.getByRole('button', { name: view }).click();
    // No script runs in a picture's frame, so axe would wait for ever for its response.
    const audit = new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).include('.atl-flow');
    expect((await audit.analyze()).violations).toEqual([]);
  }
});
