// What only happens inside Storybook's own page, where a person is at the controls.
import { expect, test } from '@playwright/test';
import { eventsOf, updates } from '../../addon/trace/queries';
import { openPreview, traceOf, urls } from '../harness';
import { ManagerPage } from '../panel/manager-page';
import { emit, finished, previewOf } from './preview-frame';

test('`rejects` and `resolves` are the same steps in the manager as in a page of their own', async ({ page }) => {
  const ids = ['manager--rejects', 'manager--forgets-to-await-rejects'];
  const told = (trace) => ({
    status: trace.status,
    steps: eventsOf(trace, 'step').map(({ name }) => name),
    rules: trace.findings.map(({ rule }) => rule),
  });
  await openPreview(page, urls.fixtures);
  const alone = [];
  for (const id of ids) alone.push(told(await traceOf(page, id)));
  expect(alone.map(({ status, rules }) => [status, ...rules])).toEqual([['passed'], ['passed', 'missing-await']]);

  await new ManagerPage(page).open(urls.fixtures, 'manager--rejects-to-throw');
  expect(await finished(page, 'manager--rejects-to-throw')).toMatchObject({
    status: 'failed',
    findings: [],
    explanation: { message: expect.stringContaining('with or without this addon') },
  });
  for (const [at, id] of ids.entries()) {
    await emit(page, 'selectStory', { storyId: id });
    expect(told(await finished(page, id))).toEqual(alone[at]);
  }
});

for (const [storyId, status] of [
  ['manager--fails', 'Failed'],
  ['manager--lacks-handler', '1 finding'],
]) {
  test(`new args leave "${status}" as it is`, async ({ page }) => {
    const manager = new ManagerPage(page);
    await manager.open(urls.fixtures, storyId);
    await expect(manager.status).toHaveText(status);
    await emit(page, 'updateStoryArgs', { storyId, updatedArgs: { label: 'New' } });
    await expect(manager.updates.filter({ hasText: 'root render' })).toHaveCount(2);
    await expect(manager.status).toHaveText(status);
  });
}

test('a docs page that was left while it loaded is no part of the next story', async ({ page }) => {
  const id = 'manager--after-docs-page';
  await new ManagerPage(page).open(urls.fixtures, 'manager--fails');
  await finished(page, 'manager--fails');
  // The docs' own code comes only once the story runs, as it does by chance after two quick clicks.
  await previewOf(page).evaluate((storyId) => {
    const channel = window.__STORYBOOK_ADDONS_CHANNEL__;
    const { docs } = window.__STORYBOOK_PREVIEW__.storyStoreValue.projectAnnotations.parameters;
    const { renderer } = docs;
    docs.renderer = async () => {
      channel.emit('selectStory', { storyId });
      await new Promise((resolve) =>
        channel.on('storyRenderPhaseChanged', ({ newPhase }) => newPhase === 'playing' && resolve()),
      );
      return renderer();
    };
    channel.emit('selectStory', { storyId: 'manager-docs-left--docs' });
  }, id);

  const trace = await finished(page, id);
  expect(trace).toMatchObject({ status: 'passed', findings: [], unobserved: [] });
  expect(updates(trace).map(({ type }) => type)).toEqual(['root']);
  expect(eventsOf(trace, 'step')).toEqual([]);
  expect(eventsOf(trace, 'timer').filter(({ type }) => type !== 'frame')).toEqual([]);
});

test('a stopped clock runs on from its date once a person types', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'manager--stopped-clock');
  await expect(manager.status).toHaveText('Clean');
  const now = () => previewOf(page).evaluate(() => new Date().toISOString());
  expect(await now()).toBe('2030-01-01T00:00:00.000Z');
  await manager.story.getByRole('textbox').press('a');
  await expect(manager.story.getByRole('status')).toHaveText('a');
  expect(await now()).toMatch(/^2030-01-01T00:0(?!0:00.000)/);
});

test('Release delivers what the story holds too, and claims nothing that has not been answered', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'manager--held-by-story', '&globals=actTimelineNetwork:hold');
  await manager.button('Release GET /api/fruit').click();
  await expect(manager.story.getByText('Plum')).toBeVisible();

  await emit(page, 'selectStory', { storyId: 'manager--never-answered' });
  await manager.button('Release GET /api/never').click();
  await expect(manager.panel.getByRole('list', { name: 'Held requests' })).toContainText('no answer yet');
  await manager.button('Fail GET /api/never').click();
  await expect(manager.story.getByText('Failed', { exact: true })).toBeVisible();
});

test('a flow that is being drawn neither takes the keys of the reader nor fails for them', async ({ page }) => {
  await page.goto(`${urls.fixtures}/?path=/docs/manager-docs-typing--docs`);
  const search = page.getByRole('searchbox');
  const storyHasFocus = async () => {
    await page.waitForFunction(() => window.hasFocus);
    await page.evaluate(() => (window.hasFocus = false));
  };
  await storyHasFocus();
  await search.click();
  await page.keyboard.type('bu', { delay: 30 });
  // The reader has paused for long enough, so the story has begun again.
  await storyHasFocus();
  await page.keyboard.type('tton', { delay: 30 });
  await expect(search).toHaveValue('button');

  await page.evaluate(() => (window.mayEnd = true));
  const flow = page.frameLocator('#storybook-preview-iframe').getByRole('figure', { name: 'Async flow: Types' });
  await expect(flow).toContainText('own!');
  await expect(flow.locator('.atl-flow-problem')).toHaveCount(0);
  await expect(search).toBeFocused();
});

test('the panel says so when the file of a story does not load', async ({ page }) => {
  await page.context().route(/\/manager\.stories-.*\.js$/, (route) => route.abort());
  await new ManagerPage(page).open(urls.fixtures, 'panel--sound');
  await emit(page, 'selectStory', { storyId: 'manager--rejects' });
  await expect(page.getByText('The story did not load')).toBeVisible();
});
