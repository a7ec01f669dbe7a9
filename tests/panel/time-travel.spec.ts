import { expect, test } from '@playwright/test';
import type { Snapshots } from '../../addon/trace/snapshot';
import { openPreview, traceOf, urls } from '../harness';
import { ManagerPage } from './manager-page';

test.use({ viewport: { width: 1400, height: 800 } });

function textsOf({ frames, nodes }: Snapshots): string[] {
  const textOf = (place: number): string => {
    const node = nodes[place]!;
    return typeof node === 'string' ? node : (node.children ?? []).map(textOf).join('');
  };
  return frames.map(({ root }) => textOf(root).trim());
}

test('goes back to the spinner after the data has come, and leaves the story alone', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'panel--sound');
  await expect(manager.status).toHaveText('Clean');
  await manager.showFilm();
  await expect(manager.screens).toHaveCount(3);

  await manager.screens.first().click();
  await expect(manager.snapshot.getByText('Loading…')).toBeVisible();
  expect(await manager.stage.boundingBox()).toEqual(await page.locator('#storybook-preview-iframe').boundingBox());
  await expect(manager.story.getByRole('heading', { name: 'Ada Park' })).toBeAttached();

  await page.keyboard.press('ArrowRight');
  await expect(manager.snapshot.locator('[data-atl-changed]')).toHaveText(['Ada Park']);
  await page.keyboard.press('ArrowRight');
  await expect(manager.snapshot.locator('[data-atl-changed]')).toHaveText(['Likes: 1']);
  await page.keyboard.press('Escape');
  await expect(manager.stage).toBeHidden();

  await manager.updates.filter({ hasText: 'Profile' }).click();
  await expect(manager.snapshot.getByText('Likes: 0')).toBeVisible();
  await manager.stage.getByRole('button', { name: /Back to live/ }).click();

  const ruler = (await manager.panel.locator('.atl-ruler').boundingBox())!;
  await page.mouse.move(ruler.x + ruler.width - 4, ruler.y + 10);
  await page.mouse.down();
  await expect(manager.stage).toContainText('Screen 3 of 3');
  await page.mouse.move(ruler.x + 2, ruler.y + 10);
  await expect(manager.stage).toContainText('Screen 1 of 3');
  await page.mouse.up();
  await page.keyboard.press('Escape');
  await expect(manager.stage).toBeHidden();
  await expect(manager.updates).toHaveCount(3);
});

test('a snapshot is faithful, masks the password and runs no script', async ({ page }) => {
  const manager = new ManagerPage(page);
  const { snapshot } = manager;
  await manager.open(urls.fixtures, 'time-travel--faithful');
  await expect(manager.status).toHaveText('Clean');
  await expect(manager.story.getByText('Portal 4')).toBeVisible();
  await expect.poll(() => page.evaluate('window.scriptRuns')).toBe(1);

  await manager.updates.filter({ hasText: 'set step → 2' }).click();
  await expect(snapshot.getByText('Portal 2')).toBeVisible();
  await expect(snapshot.getByText('Emotion')).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(snapshot.getByText('Inserted')).toHaveCSS('color', 'rgb(4, 5, 6)');
  await expect(snapshot.getByText('Shadow 2')).toHaveCSS('color', 'rgb(7, 8, 9)');
  await expect(snapshot.getByText('Ring')).toHaveCSS('border-left-width', '3px');
  await expect(snapshot.getByText('Fades')).toHaveCSS('opacity', '1');
  await expect(snapshot.getByLabel('City')).toHaveValue('Oslo');
  await expect(snapshot.getByLabel('Agree')).toBeChecked();
  await expect(snapshot.getByLabel('Size')).toHaveValue('Large');
  await expect(snapshot.getByLabel('Code word')).toHaveValue('••••••••');
  await expect(snapshot.locator('circle')).toBeVisible();

  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await expect(snapshot.getByText('Inserted')).toHaveCSS('color', 'rgb(4, 5, 200)');
  await expect(snapshot.getByLabel('City')).toHaveValue('');
  await expect(manager.stage.locator('iframe')).toHaveAttribute('sandbox', 'allow-same-origin');
  await expect(snapshot.locator('script, [onload]')).toHaveCount(0);
  expect(await page.evaluate('window.scriptRuns')).toBe(1);
});

test('a snapshot has the dialog, the popover and the scroll position of its moment', async ({ page }) => {
  const manager = new ManagerPage(page);
  const { snapshot } = manager;
  await manager.open(urls.fixtures, 'time-travel--layered');
  await expect(manager.status).toHaveText('Clean');
  await manager.updates.filter({ hasText: 'set step → 2' }).click();
  await expect(snapshot.locator('dialog:modal')).toBeVisible();
  await expect(snapshot.locator(':popover-open')).toBeVisible();
  await expect(snapshot.getByTitle('List')).toHaveJSProperty('scrollTop', 120);
  await page.keyboard.press('ArrowLeft');
  await expect(snapshot.getByText('Step 1')).toBeVisible();
  await expect(snapshot.locator('dialog:modal, :popover-open')).toHaveCount(0);
});

test('an opened file cannot run a script, and a broken snapshot spoils only itself', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'panel--disabled');
  const code = 'top.scriptRuns = 1';
  const snapshots: Snapshots = {
    viewport: { width: 400, height: 300 },
    sheets: [],
    nodes: [
      code,
      { tag: 'script', children: [0] },
      { tag: 'img', attributes: { src: 'data:,', onerror: code, '@click': 'x' } },
      { tag: 'iframe', attributes: { srcdoc: `<script>${code}</script>` } },
      'Still here',
      { tag: 'not a tag', children: [4, 5, 99], shadow: [4], states: ['modal'] },
      { tag: 'body', children: [1, 2, 3, 5, 4] },
      { tag: 'html', children: [6] },
    ],
    frames: [{ commit: 1, at: 0, root: 7 }],
  };
  const trace = {
    ...{ version: 1, story: { id: 'a', title: '<b>A</b>', name: 'B' }, status: 'passed', duration: 1, snapshots },
    ...{ unobserved: [], pending: [], events: [], findings: [] },
    counts: { act: 0, awaited: 0, free: 0, unguarded: 0, late: 0 },
  };
  const buffer = Buffer.from(JSON.stringify(trace));
  await manager.panel
    .locator('input[type=file]')
    .setInputFiles({ name: 'a.json', mimeType: 'application/json', buffer });

  await expect(manager.panel).toContainText('<b>A</b> / B');
  await manager.showFilm();
  await manager.screens.click();
  await expect(manager.snapshot.locator('body')).toContainText('Still here');
  await expect(manager.snapshot.locator('script, [onerror], [srcdoc]')).toHaveCount(0);
  expect(await page.evaluate('window.scriptRuns')).toBeUndefined();
});

test('a headless run keeps snapshots for problems or on request, within the budget', async ({ page }) => {
  await openPreview(page, urls.fixtures);
  const all = async (id: string) => (await traceOf(page, id, { snapshots: 'all' })).snapshots!;

  expect((await traceOf(page, 'panel--sound')).snapshots).toBeUndefined();
  expect(textsOf((await traceOf(page, 'panel--times-out')).snapshots!)).toEqual(['Loading…Likes: 0']);
  expect(textsOf((await traceOf(page, 'panel--ends-early')).snapshots!)).toEqual([
    'Loading…Likes: 0',
    'Ada ParkLikes: 0',
  ]);
  expect((await traceOf(page, 'panel--ends-early', { snapshots: 'none' })).snapshots).toBeUndefined();

  expect(textsOf(await all('time-travel--same-screen'))).toEqual(['Still']);
  expect(textsOf(await all('time-travel--same-screen'))).toEqual(['Still']);
  expect(textsOf(await all('time-travel--changed-off-page'))).toEqual([
    'Toggle',
    'ToggleCard 0',
    'Toggle',
    'ToggleCard 2',
  ]);

  const faithful = await all('time-travel--faithful');
  expect(JSON.stringify(faithful)).not.toMatch(/"z(q7?w?x?)?"/);
  expect(faithful.sheets.filter((sheet) => sheet.includes('rgb(4, 5, 6)'))).toHaveLength(1);

  for (const [id, last] of [
    ['time-travel--many-screens', 1000],
    ['time-travel--large-screens', 30],
  ] as const) {
    const snapshots = await all(id);
    const texts = textsOf(snapshots);
    expect([texts[0], texts.at(-1)]).toEqual(['Count 0', `Count ${last}`]);
    expect(texts.length + snapshots.thinned!).toBe(last + 1);
    expect(texts.length).toBeLessThanOrEqual(200);
    expect(JSON.stringify(snapshots).length).toBeLessThan(4_100_000);
  }
});
