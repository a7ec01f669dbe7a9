import { expect, test } from '@playwright/test';
import { openPreview, traceOf, urls } from '../harness';
import { ManagerPage } from './manager-page';

test.use({ viewport: { width: 1440, height: 900 } });

async function openCrowded(page) {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'panel--crowded');
  await expect(manager.panel.locator('.atl-end')).toBeVisible({ timeout: 60_000 });
  await manager.answer();
  await expect(manager.status).toHaveText('1 finding');
  return manager;
}

const dockRight = (page) => page.getByTitle(/Change addon orientation/).click();

test('the first finding, its fix, its lane and its code are in view, docked below and on the right', async ({
  page,
}) => {
  const manager = await openCrowded(page);
  const lane = manager.panel.locator('.atl-lane-names .atl-clip').first();
  expect((await page.locator('#storybook-panel-root').boundingBox()).height).toBeCloseTo(300, -1);
  await expect(manager.screens).toHaveCount(0);

  for (const dock of ['bottom', 'right']) {
    if (dock === 'right') await dockRight(page);
    await expect.poll(async () => (await manager.panel.boundingBox()).width < 500).toBe(dock === 'right');
    await expect(lane).toHaveText('Profile');
    await expect(manager.details.locator('mark')).toHaveText([/setName\(profile\.name\)/, /userEvent\.click/]);
    const fix = manager.panel.locator('[data-term=Fix]');
    for (const part of [manager.button(/late-update/), fix, lane, manager.details.locator('mark').first()])
      await expect(part).toBeInViewport({ ratio: 0.99 });
    const labels = manager.panel.locator('.atl-lane-names .atl-clip, .atl-ruler span');
    expect(
      await labels.evaluateAll((all) =>
        all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent),
      ),
    ).toEqual([]);
  }
  await expect(manager.screens.first()).toBeInViewport();

  await test.step('the tab and its badge are in the menu of the narrow dock', async () => {
    await page
      .getByRole('tab', { name: /Controls|Actions/ })
      .first()
      .click();
    await expect(manager.panel).toBeHidden();
    const menu = page.getByRole('tab', { name: 'Addons' });
    if (await menu.isVisible()) await menu.click();
    const badge = page.getByRole('img', { name: '1 problem' }).filter({ visible: true });
    await expect(badge).toBeInViewport();
    await badge.click();
    await expect(manager.status).toHaveText('1 finding');
  });

  await test.step('the toolbar opens the closed panel from the keyboard, and its keys work at once', async () => {
    await page.getByTitle(/Hide addons/).click();
    await page.getByRole('button', { name: 'Show the timeline' }).press('Enter');
    await expect(manager.panel.locator('.atl-trace')).toBeFocused();
    await page.keyboard.press('ArrowLeft');
    await expect(manager.stage).toBeVisible();
  });
});

test('four findings leave the timeline in view, and each has its edit or the reason for none', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'panel--four-findings');
  await expect(manager.updates.filter({ hasText: 'Likes' })).toBeAttached({ timeout: 60_000 });
  await expect(manager.panel.locator('.atl-end')).toBeVisible();
  await manager.answer();
  await expect(manager.status).toHaveText('4 findings');
  const findings = manager.panel.getByRole('list', { name: 'Findings' }).getByRole('listitem');

  await test.step('all are in view, with a component lane and three updates', async () => {
    const lane = manager.panel.locator('.atl-lane-names').getByText('Profile');
    for (const part of [...[0, 1, 2, 3].map((place) => findings.nth(place)), lane, manager.updates.nth(2)])
      await expect(part).toBeInViewport({ ratio: 0.95 });
    await expect(findings.locator('[data-term=Fix]')).toHaveCount(1);
    await expect(manager.panel.locator('.atl-ruler')).toContainText(/(?<![+\d,.])[1-9][\d.]* m?s/);
  });

  await test.step('a wait that was caught is not called the reason of a failure', async () => {
    await expect(findings.filter({ hasText: 'gave up at' })).toHaveCount(1);
    await expect(manager.panel).not.toContainText('Why it failed');
  });

  await test.step('a finding with no edit says why', async () => {
    await manager.button(/^swallowed-wait/).click();
    await expect(manager.button(/^swallowed-wait/).locator('[data-term=Fix]')).toBeInViewport({ ratio: 0.95 });
    await expect(manager.details.getByText('No candidate edit: none of the automatic edits applies')).toBeInViewport();
  });

  await test.step('an update that is selected in the list has the edit of its finding', async () => {
    await manager.updates.filter({ hasText: 'Profile' }).click();
    await expect(manager.button(/^late-update/)).toHaveAttribute('aria-expanded', 'true');
    const pointer = manager.button('Candidate edit');
    await expect(pointer).toBeInViewport();
    await pointer.click();
    await expect(manager.details.getByRole('heading', { name: 'Candidate edit' })).toBeInViewport();
    await expect(manager.details.locator('[data-line=added]')).toContainText('Ada Park');
    await expect(manager.details.locator('[data-line=added]')).toBeInViewport();
  });
});

test('selection, zoom and filter survive another tab', async ({ page }) => {
  const manager = await openCrowded(page);
  await manager.panel.getByLabel('Filter by text').fill('likes');
  await manager.updates.nth(1).click();
  await manager.button('Zoom in').click();
  const ruler = await manager.panel.locator('.atl-ruler').textContent();

  await page.getByRole('tab', { name: /Interactions/ }).click();
  await expect(manager.panel).toHaveCount(0);
  await manager.tab.click();
  await expect(manager.panel.getByLabel('Filter by text')).toHaveValue('likes');
  await expect(manager.panel.getByRole('option', { selected: true, name: /likes → 2/ })).toBeVisible();
  await expect(manager.button('Show all')).toBeEnabled();
  await expect(manager.panel.locator('.atl-ruler')).toHaveText(ruler);
  await expect(manager.details.locator('mark')).toHaveText([/setLikes/, /userEvent\.click/]);
});

test('the keys go on working when what has the focus leaves the view', async ({ page }) => {
  const manager = await openCrowded(page);
  await manager.showFilm();
  await manager.screens.first().click();
  for (let screen = 2; screen <= 16; screen++) {
    await page.keyboard.press('ArrowRight');
    await expect(manager.stage).toContainText(`Screen ${screen} of 16`);
  }
  await expect(manager.screens.first()).toBeFocused();
  await expect(manager.screens.first()).not.toBeInViewport();

  await manager.details.getByRole('button', { name: /GET \/api\/profile/ }).press('Enter');
  await page.keyboard.press('ArrowLeft');
  await expect(manager.stage).toContainText('Screen 15 of 16');

  await manager.button(/Pin this run/).click();
  await manager.button(/^Compare$/).click();
  const table = manager.panel.getByRole('table');
  await table.getByRole('button').first().focus();
  await table.evaluate((element) => (element.scrollTop = element.scrollHeight));
  await expect(table.getByRole('row').last()).toContainText('Profile');
  await expect(table.locator('[aria-rowindex="1"] button').first()).toBeFocused();
});

test('a story that has run has its status in the sidebar', async ({ page }) => {
  const manager = new ManagerPage(page);
  const status = (id) => page.locator(`[data-item-id="${id}"]`).getByRole('status');
  await manager.visit(urls.fixtures, 'panel--ends-early');
  await expect(status('panel--ends-early')).toHaveAttribute('aria-label', /error/);
  await expect(status('panel--sound')).toHaveCount(0);
  await manager.choose('panel--sound');
  await expect(status('panel--sound')).toHaveAttribute('aria-label', /success/);
  await manager.choose('panel--misspelt');
  await expect(status('panel--misspelt')).toHaveAttribute('aria-label', /warn/);
  await expect(status('panel--ends-early')).toHaveAttribute('aria-label', /error/);

  await test.step('a click on it opens the story with our tab, also in the narrow dock', async () => {
    await dockRight(page);
    await expect(manager.panel).toBeHidden();
    await status('panel--sound').click();
    await expect(manager.status).toHaveText('Clean');
  });

  await test.step('a reload takes it away', async () => {
    await page.reload();
    await expect(status('panel--sound')).toHaveAttribute('aria-label', /success/);
    await expect(status('panel--ends-early')).toHaveCount(0);
  });
});

test('a trace holds source only when its story asks for that', async ({ page }) => {
  await openPreview(page, urls.fixtures);
  expect(JSON.stringify(await traceOf(page, 'panel--ends-early'))).not.toContain('setName');
  const { sources } = await traceOf(page, 'panel--with-source');
  expect(sources['tests/panel/panel.stories.tsx'][14]).toContain('setName(profile.name)');
  expect(sources['tests/panel/panel.stories.tsx'][1]).toBeUndefined();
});
