import { expect, test } from '@playwright/test';
import { eventsOf, updates } from '../../addon/trace/queries';
import { openPreview, traceOf, urls } from '../harness';
import { chainOf } from './chain';

const FILE = 'tests/recorder/causes.stories.tsx';

for (const server of ['fixtures', 'dev']) {
  test(`a typed key leads through an effect, a timer and a request to an update: ${server}`, async ({ page }) => {
    await openPreview(page, urls[server]);
    const trace = await traceOf(page, 'recorder-causes--debounce');
    expect(chainOf(trace)).toEqual([
      'play',
      'step("search")',
      'userEvent.type(<textbox "Word">, "ja")',
      'typed "ja" in textbox "Word"',
      'Debounced set `query`',
      'commit',
      'effect of Debounced',
      '30 ms timer',
      'GET /words/ja (200)',
      'Debounced set `result`',
    ]);
    // `.then(setResult)` has no caller, so the line is the declaration's.
    expect(updates(trace).at(-1)).toMatchObject({ verdict: 'awaited', source: { file: FILE, line: 26 } });
    // Neither the waits' timers nor MSW's `delay` are the application's.
    expect(eventsOf(trace, 'timer').map(({ delay }) => delay)).toEqual([30]);
    expect(eventsOf(trace, 'step').map(({ name }) => name)).toEqual([
      'step',
      'getByLabelText',
      'userEvent.type',
      'waitFor',
    ]);
    expect(eventsOf(trace, 'phase').map(({ name }) => name)).toEqual(['loading', 'rendering', 'playing', 'settling']);
    expect(eventsOf(trace, 'commit').at(-1).shown).toEqual([{ text: 'found ja' }]);

    const siblings = await traceOf(page, 'recorder-causes--siblings');
    const byAxios = { package: 'axios', source: { file: FILE } };
    expect(eventsOf(siblings, 'request')).toMatchObject([byAxios, byAxios]);
  });
}

test.describe(() => {
  test.beforeEach(({ page }) => openPreview(page, urls.fixtures));

  test("locating fetches the story's source map, and neither its script nor Storybook's own map", async ({ page }) => {
    await traceOf(page, 'recorder-causes--siblings');
    const fetched = await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .flatMap(({ initiatorType, name }) => (initiatorType === 'fetch' ? name : [])),
    );
    expect(fetched).toContainEqual(expect.stringMatching(/causes\.stories-.*\.js\.map$/));
    expect(fetched.filter((url) => /\.js$|\/iframe-/.test(url))).toEqual([]);
  });

  test("a request that a render begins inside Storybook's act is recorded, in a later run too", async ({ page }) => {
    await traceOf(page, 'recorder-causes--siblings');
    const trace = await traceOf(page, 'recorder-causes--asks-while-rendering');
    expect(eventsOf(trace, 'request')).toMatchObject([{ url: '/words/late', cause: expect.any(Number) }]);
  });

  test('two effects of one commit each keep their own promise chain', async ({ page }) => {
    const trace = await traceOf(page, 'recorder-causes--siblings');
    expect(chainOf(trace, { component: 'Left' }).slice(-3)).toEqual([
      'effect of Left',
      'GET /words/left (200)',
      'Left set `found`',
    ]);
    expect(chainOf(trace, { component: 'Right' }).slice(-3)).toEqual([
      'effect of Right',
      'GET /words/right (200)',
      'Right set `found`',
    ]);
  });

  test("a class's request follows from the commit that mounted it", async ({ page }) => {
    const trace = await traceOf(page, 'recorder-causes--class');
    expect(chainOf(trace)).toEqual([
      'story render',
      'root render',
      'commit',
      'layout effect of Legacy',
      'GET /words/class (200)',
      'Legacy set `found`',
    ]);
  });

  test("a chain passes through a library's own scheduler", async ({ page }) => {
    const trace = await traceOf(page, 'recorder-causes--library');
    expect(chainOf(trace).slice(-4)).toEqual([
      'effect of Queried',
      'GET /words/query (200)',
      '0 ms timer',
      'Queried set `useQuery`',
    ]);
    expect(updates(trace).at(-1).package).toBeUndefined();
  });

  test('a chain passes through a message and a frame', async ({ page }) => {
    const trace = await traceOf(page, 'recorder-causes--message');
    expect(chainOf(trace).slice(-3)).toEqual(['click on button "Go"', 'animation frame', 'Deferred set `done`']);
  });

  test('a cause that was not seen is unknown', async ({ page }) => {
    expect(chainOf(await traceOf(page, 'recorder-causes--unknown'))).toEqual(['Deferred set `done`']);
  });

  test("what follows from the user's click is free, even during play", async ({ page }) => {
    const [trace] = await Promise.all([
      traceOf(page, 'recorder-causes--by-hand'),
      page.getByText('Go', { exact: true }).click(),
    ]);
    expect(chainOf(trace)).toEqual(['click on button "Go"', '0 ms timer', 'Deferred set `done`']);
    expect(updates(trace).at(-1).verdict).toBe('free');
  });

  test('a request says what MSW did with it', async ({ page }) => {
    const trace = await traceOf(page, 'recorder-causes--msw');
    expect(eventsOf(trace, 'request').map(({ msw, status }) => `${msw} ${status}`)).toEqual([
      'handled 200',
      'passthrough 404',
      'unhandled 404',
    ]);
  });
});
