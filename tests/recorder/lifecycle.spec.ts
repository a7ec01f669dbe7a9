import { expect, test } from '@playwright/test';
import { eventsOf, updates } from '../../addon/trace/queries';
import { openPreview, showStory, traceOf, urls } from '../harness';
import { chainOf } from './chain';

const id = (name) => `recorder-lifecycle--${name}`;
const verdicts = (trace) => updates(trace, { component: 'Later' }).map(({ verdict }) => verdict);
const resultOf = (page, name, options) =>
  page.evaluate((args) => globalThis.__ACT_TIMELINE__.result(...args), [id(name), options]);

test.describe('in a page of its own', () => {
  test.beforeEach(({ page }) => openPreview(page, urls.fixtures));

  test('a rerun and a switch of story each start clean', async ({ page }) => {
    const kinds = async (name) => (await traceOf(page, id(name))).events.map(({ kind }) => kind);
    const first = await kinds('clicked');
    expect(first).toContain('update');
    expect(await kinds('clicked')).toEqual(first);
    await kinds('interval');
    expect(await kinds('clicked')).toEqual(first);
  });

  test('the runs of earlier stories do not stay in memory', async ({ page }) => {
    await page.evaluate(() => (window.runs = []));
    for (let visit = 0; visit < 12; visit++) {
      await traceOf(page, visit % 2 ? 'panel--sound' : 'panel--markup');
      await page.evaluate(() => void window.runs.push(new WeakRef(globalThis.__ACT_TIMELINE_RECORDER__.run)));
    }
    const kept = async () => (
      await page.requestGC(),
      page.evaluate(() => window.runs.filter((run) => run.deref()).length)
    );
    await expect.poll(kept).toBeLessThanOrEqual(4);
  });

  test('without a play function an update is free, and still on the trace', async ({ page }) => {
    expect(verdicts(await traceOf(page, id('without-play')))).toEqual(['free']);
  });

  test('play that mounts the story is judged from the mount on', async ({ page }) => {
    expect(verdicts(await traceOf(page, id('mounted-by-play')))).toEqual(['unguarded']);
  });

  test('a story whose play throws has its whole trace', async ({ page }) => {
    const trace = await traceOf(page, id('throws'));
    expect(trace.status).toBe('failed');
    expect(eventsOf(trace, 'error')).toMatchObject([
      { type: 'play', message: expect.stringContaining('Nothing like this') },
    ]);
    expect(eventsOf(trace, 'step')[0].error).toContain('Unable to find');
    expect(verdicts(trace)).toEqual(['late']);
  });

  test('a story whose loader throws has a failed trace', async ({ page }) => {
    const trace = await traceOf(page, id('loader-throws'));
    expect(trace.status).toBe('failed');
    expect(eventsOf(trace, 'error')).toMatchObject([{ type: 'story', message: 'no data' }]);
  });

  test('a disabled story records nothing', async ({ page }) => {
    await showStory(page, id('disabled'));
    await expect(page.getByText('Ticks 1')).toBeVisible();
    expect(await resultOf(page, 'disabled')).toBe('disabled');
  });

  for (const name of ['interval', 'far-timer', 'never-answered']) {
    test(`${name} is listed as pending and keeps no window open`, async ({ page }) => {
      const trace = await traceOf(page, id(name));
      expect(trace.pending).toHaveLength(1);
      expect(eventsOf(trace, 'phase').at(-1).end).toBeLessThan(50_000);
    });
  }

  test("an earlier story's timer is put down to that story", async ({ page }) => {
    await traceOf(page, id('leaks'));
    const trace = await traceOf(page, id('waits'));
    const [leak] = eventsOf(trace, 'leak');
    expect(leak).toMatchObject({ work: 'interval', component: 'Later', story: { id: id('leaks') } });
    expect(eventsOf(trace, 'dropped')[0]).toMatchObject({ cause: leak.id, state: 'ticks' });
  });

  test('args that play changes do not end the test', async ({ page }) => {
    const trace = await traceOf(page, id('sets-args-in-play'));
    expect(eventsOf(trace, 'phase').map(({ name }) => name)).toEqual([
      'loading',
      'rendering',
      'playing',
      'rendering',
      'settling',
    ]);
    expect(verdicts(trace)).toEqual(['unguarded']);
  });
});

test.describe('in the manager', () => {
  async function open(page, name) {
    await page.goto(`${urls.fixtures}/?path=/story/${id(name)}&addonPanel=storybook/interactions/panel`);
    const frame = await (await page.waitForSelector('#storybook-preview-iframe')).contentFrame();
    await frame.getByText('Ticks 1').waitFor();
    return frame;
  }

  test('the panel shows updates while source maps are still loading', async ({ page }) => {
    await page.addInitScript(() => {
      const { fetch } = window;
      const loaded = new Promise((resolve) => (window.loadMaps = resolve));
      window.fetch = (url, init) => (String(url).endsWith('.map') ? loaded.then(() => fetch(url)) : fetch(url, init));
    });
    const frame = await open(page, 'clicked');
    await page.getByRole('tab', { name: 'Act Timeline' }).click();
    const panel = page.locator('#storybook-panel-root');
    await expect(panel).toContainText('Later updated');
    await frame.evaluate(() => window.loadMaps());
    await expect(panel).toContainText('Later set ticks');
  });

  test('changed args add their render to the same run', async ({ page }) => {
    const frame = await open(page, 'clicked');
    expect(chainOf(await resultOf(frame, 'clicked')).slice(1)).toEqual([
      'userEvent.click(<button "Ticks 0">)',
      'click on button "Ticks 0"',
      'Later set `ticks`',
    ]);
    await page.evaluate(
      (storyId) =>
        window.__STORYBOOK_ADDONS_CHANNEL__.emit('updateStoryArgs', { storyId, updatedArgs: { label: 'New' } }),
      id('clicked'),
    );
    await frame.getByText('New 1').waitFor();
    const trace = await frame.evaluate(() => globalThis.__ACT_TIMELINE_RECORDER__.run.traceSoFar());
    expect(updates(trace).map(({ type }) => type)).toEqual(['root', 'state', 'root']);
    expect(trace).toMatchObject({ status: 'passed', unobserved: [] });
  });

  test("the Interactions debugger steps as ever, and its pauses are not the story's fault", async ({ page }) => {
    const frame = await open(page, 'clicked');
    await page.getByRole('button', { name: 'Go to start' }).click();
    await frame.getByText('Ticks 0').waitFor();
    await frame.waitForFunction(() => globalThis.__ACT_TIMELINE_RECORDER__.run.paused > 0);
    await frame.evaluate(() => document.querySelector('#storybook-root button').click());
    await page.getByRole('button', { name: 'Go forward' }).click();
    await frame.getByText('Ticks 2').waitFor();
    const trace = await resultOf(frame, 'clicked');
    expect(verdicts(trace)).toEqual(['free', 'act']);
    expect(trace).toMatchObject({ experiment: expect.stringContaining('debugger'), findings: [] });
  });
});

test('React DevTools still gets its calls', async ({ page }) => {
  await page.addInitScript(() => {
    const seen = (window.seenByDevTools = { renderers: 0, commits: [] });
    const hook = {
      supportsFiber: true,
      renderers: new Map(),
      inject: () => ++seen.renderers + 40,
      onCommitFiberRoot: (renderer) => seen.commits.push(renderer),
    };
    // The extension's global cannot be replaced.
    Object.defineProperty(window, '__REACT_DEVTOOLS_GLOBAL_HOOK__', { get: () => hook });
  });
  await openPreview(page, urls.fixtures);
  expect(verdicts(await traceOf(page, id('clicked')))).toEqual(['act']);
  expect(await page.evaluate(() => window.seenByDevTools)).toEqual({ renderers: 1, commits: [41, 41] });
});

test('a React whose internals are unknown is never called clean', async ({ page }) => {
  await page.addInitScript(() => {
    const inject = (renderer) => ((renderer.reconcilerVersion = '20.0.0'), 1);
    window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = { supportsFiber: true, renderers: new Map(), inject };
  });
  await openPreview(page, urls.fixtures);
  const trace = await traceOf(page, id('clicked'));
  expect(trace.status).toBe('passed');
  expect(trace.unobserved).toEqual([
    { reason: expect.stringContaining('React 20.0.0'), fix: expect.stringContaining('18 or 19') },
  ]);
});

test('a story that runs inside an earlier one’s act scope is never called clean', async ({ page }) => {
  await openPreview(page, urls.fixtures);
  await traceOf(page, id('leaves-act-open'));
  const { unobserved, duration } = await traceOf(page, id('clicked'));
  expect(unobserved).toContainEqual(expect.objectContaining({ reason: expect.stringContaining('still open') }));
  // The settle window did not run out over a render that cannot come.
  expect(duration).toBeLessThan(60_000);
});
