import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';
import { formatFinding } from '../format';

const late = { verdict: 'late' } as const;

test('says what happened, why, where and what to write', () => {
  const story = new TraceBuilder();
  const request = story.answered(story.mounted, { at: 0, end: 120 });
  story.endPlay().rendered(request, { ...late, at: story.play.end! + 84 }, { shown: [{ text: 'Ada Park' }] });
  expect(story.findings().map(formatFinding)).toEqual([
    'late-update  User set `user` 84 ms after the play function returned.\n' +
      '  cause  mount → GET /api/users/1 (200, 120 ms) → src/User.tsx:21\n' +
      "  fix    await canvas.findByText('Ada Park') before the play function ends",
  ]);
});

test('two widgets behind one fetch function are two causes', () => {
  const story = new TraceBuilder().endPlay();
  for (const component of ['News', 'Weather', 'News'])
    story.rendered(story.answered(story.mounted), { ...late, component });
  expect(story.findings()).toMatchObject([{ count: 2 }, { count: 1 }]);
});

test("a library's own update is a warning, until the project's comes of the same cause", () => {
  const story = new TraceBuilder().endPlay();
  const timer = story.fired(story.mounted, { package: 'ink', source: undefined });
  story.rendered(timer, { ...late, component: 'Ripple', package: 'ink', source: undefined });
  expect(story.findings()).toMatchObject([{ severity: 'warn', message: expect.stringContaining('component of ink') }]);
  expect(story.findings({ ignore: ['ink'] })).toEqual([]);
  story.rendered(timer, late);
  expect(story.findings()).toMatchObject([{ severity: 'error', count: 2 }]);
  expect(story.findings({ ignore: ['Ripple'] })).toMatchObject([{ severity: 'error', count: 1 }]);
});

test("a library's update that the project's call set off is an error at that call, under the key that it had", () => {
  const story = new TraceBuilder().endPlay();
  story.rendered(story.answered(story.mounted), { ...late, component: 'Outlet', package: 'router', source: undefined });
  expect(story.findings()).toMatchObject([
    { severity: 'error', source: line(20), key: 'late-update router Outlet user' },
  ]);
});

test.each([
  [[{ text: 'Name is required' }], 'error'],
  [undefined, 'warn'],
])("a library's answer to play's action that shows %j is an %s", (shown, severity) => {
  const story = new TraceBuilder();
  const blur = story.add('input', story.add('step', story.play, { type: 'fire-event', end: story.now + 1 }));
  story.endPlay().rendered(blur, { ...late, package: 'forms', source: undefined }, { shown });
  expect(story.findings()).toMatchObject([{ severity }]);
});

test('an update to the value that the state had keeps its verdict, and is no finding', () => {
  const story = new TraceBuilder().endPlay();
  story.rendered(story.fired(story.mounted), { ...late, unchanged: true });
  expect(story.diagnose()).toMatchObject({ findings: [], counts: { late: 1 } });
});

test('the first tick of a countdown is not one-off work', () => {
  const story = new TraceBuilder().endPlay();
  const first = story.fired(story.mounted);
  const commit = story.rendered(first, late);
  expect(story.rules()).toEqual(['late-update']);
  story.add('timer', story.add('effect', commit), { repeats: (first.repeats = true) });
  expect(story.rules()).toEqual([]);
});

test('nor is the frame or the timeout that sets a loop going from another line', () => {
  const story = new TraceBuilder().endPlay();
  const frame = story.fired(story.mounted, { type: 'frame', delay: 0 });
  story.rendered(frame, late);
  story.add('timer', frame, { type: 'frame', delay: 0, repeats: true, source: line(12) });
  const timeout = story.fired(story.mounted, { source: line(30) });
  story.rendered(timeout, late);
  story.add('timer', timeout, { type: 'interval', source: line(31) });
  expect(story.rules()).toEqual([]);
});

test('nor is the second round of a poll, whose next timer is not set yet', () => {
  const story = new TraceBuilder().endPlay();
  story.rendered(story.answered(story.fired(story.answered(story.mounted)), { repeats: true }), late);
  expect(story.rules()).toEqual([]);
});

test("a library's batching timer does not make its other timers a loop", () => {
  const story = new TraceBuilder().endPlay();
  const library = { package: 'query', source: undefined };
  const stale = story.fired(story.fired(story.mounted, { ...library, delay: 0 }), library);
  story.rendered(story.fired(stale, { ...library, delay: 0, repeats: true }), late);
  expect(story.findings()).toMatchObject([{ cause: 'mount → 50 ms timer in query → src/User.tsx:21' }]);
});

test('two sleeps from one line do not make what follows a loop', () => {
  const story = new TraceBuilder();
  const sleep = { sleep: true, source: line(1, 'sleep.ts') } as const;
  const click = story.add('input', story.fired(story.fired(story.play, sleep), { ...sleep, repeats: true }));
  story.endPlay().rendered(story.answered(click), late);
  expect(story.rules()).toEqual(['late-update', 'fixed-sleep']);
});

test('what lands in the window only by chance is left alone', () => {
  const story = new TraceBuilder().endPlay();
  story.rendered(story.fired(story.mounted, { delay: 3000 }), late);
  story.rendered(story.add('input', undefined, { type: 'ResizeObserver' }), late);
  expect(story.rules()).toEqual([]);
  expect(story.rules({ settle: 4000 })).toEqual(['late-update']);
});

test.each([
  ['awaited', 'late', []],
  ['awaited', 'unguarded', []],
  ['free', 'unguarded', []],
  ['act', 'late', ['late-update']],
  ['act', 'unguarded', ['unguarded-update']],
] as const)('an effect of an update that is %s makes one that is %s', (first, second, rules) => {
  const story = new TraceBuilder();
  const commit = story.rendered(story.answered(story.mounted), { verdict: first });
  story.rendered(story.add('effect', commit), { verdict: second });
  expect(story.rules()).toEqual(rules);
});

test('a request that such an effect starts is work of its own', () => {
  const story = new TraceBuilder();
  const commit = story.rendered(story.answered(story.mounted), { verdict: 'awaited' });
  story.rendered(story.answered(story.add('effect', commit), { url: '/api/posts' }), late);
  expect(story.rules()).toEqual(['late-update']);
});
