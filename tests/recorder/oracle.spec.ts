import { expect, test } from '@playwright/test';
import { openPreview, traceOf, urls } from '../harness';

const isProblem = ({ verdict }) => verdict === 'unguarded' || verdict === 'late';

/** Runs a story, and checks that React warned once about each unguarded or late update, and about no other. */
async function agreed(page, name) {
  const trace = await traceOf(page, `recorder-oracle--${name}`);
  const oracle = await page.evaluate(() => window.oracle);
  const updates = trace.events.filter(({ kind }) => kind === 'update');
  expect(trace).toMatchObject({ status: 'passed', unobserved: [] });
  // A random sequence can leave an action's render to a synchronous act. React then says so, once in a page's life, and
  // the trace has to show that scope.
  const hasSuspended = name === 'random' && trace.events.some(({ misuse }) => misuse?.includes('suspended'));
  const isShown = (error) => hasSuspended && error.startsWith('A component suspended inside an `act` scope');
  expect(oracle.otherErrors.filter((error) => !isShown(error))).toEqual([]);
  expect(oracle.warnedAbout).toEqual(updates.filter(isProblem).map(({ id }) => id));
  const playing = trace.events.find(({ kind, name }) => kind === 'phase' && name === 'playing');
  return updates.filter(({ id }) => id > playing.id);
}

const TYPES = ['action', 'class', 'force', 'optimistic', 'reducer', 'root', 'state', 'store', 'suspense', 'transition'];
const distinct = (values) => [...new Set(values)].sort();

test.beforeEach(({ page }) => openPreview(page, urls.fixtures));

for (const [name, verdict] of Object.entries({
  unguarded: 'unguarded',
  strict: 'unguarded',
  'inside-act': 'act',
  awaited: 'awaited',
  late: 'late',
})) {
  test(`every kind of update, ${name}`, async ({ page }) => {
    const updates = await agreed(page, name);
    expect(distinct(updates.map(({ type }) => type))).toEqual(TYPES);
    expect(distinct(updates.map(({ verdict }) => verdict))).toEqual([verdict]);
  });
}

test('seeded sequences of updates, waits and act scopes', async ({ page }) => {
  const verdicts = [];
  for (let seed = 1; seed <= Number(process.env.ORACLE_SEEDS ?? 25); seed++) {
    await page.evaluate((seed) => (window.oracleSeed = seed), seed);
    verdicts.push(...(await test.step(`seed ${seed}`, () => agreed(page, 'random'))).map(({ verdict }) => verdict));
  }
  expect(distinct(verdicts)).toEqual(['act', 'awaited', 'late', 'unguarded']);
});

test('an update names its component, state, values, line and commit', async ({ page }) => {
  const updates = await agreed(page, 'inside-act');
  const told = updates.map(
    ({ type, component, state, before, after }) => `${type} ${component}.${state} ${before} → ${after}`,
  );
  expect(told).toEqual(
    expect.arrayContaining([
      'state Plain.count 0 → 1',
      'reducer Reduced.total 10 → 15',
      'class Classy.size 1 → 2',
      'store Stored.level 0 → 1',
      'transition Transitioning.isPending false → true',
      'state Transitioning.tab 0 → 1',
      'action Acting.saved 0 → 2',
      'optimistic Acting.shown 2 → 99',
      'state Memoized.word "a" → "aa"',
      'state Forwarded.turns 0 → 1',
    ]),
  );
  expect(told.filter((line) => line === 'state Elsewhere.visits 0 → 1')).toHaveLength(2);
  expect(updates.find(({ type }) => type === 'suspense').component).toBe('Resource');
  expect(updates.filter(({ commit }) => !commit)).toEqual([]);
  expect(updates.find(({ component }) => component === 'Plain').source).toEqual({
    file: 'tests/recorder/every-update.tsx',
    line: 20,
  });
});
