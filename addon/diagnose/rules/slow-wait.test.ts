import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test.each([
  [800, undefined, []],
  [801, undefined, ['slow-wait']],
  [1000, 'Timed out', ['swallowed-wait']],
])('a wait of %d ms with the error %s gives %j', (took, error, rules) => {
  const story = new TraceBuilder();
  story.add('step', story.play, { at: 10, end: 10 + took, timeout: 1000, error });
  story.now = 2000;
  expect(story.rules()).toEqual(rules);
});

test('a wait that passed after its timeout is said to have overrun it', () => {
  const story = new TraceBuilder();
  story.add('step', story.play, { at: 10, end: 1210, timeout: 1000 });
  story.now = 2000;
  expect(story.findings()[0]?.message).toMatch(/took 1,200 ms, past its 1,000 ms, and passed only because/);
});

test.each([
  ['handled', 'if the handler has a delay, shorten it; or pass { timeout: 2000 }'],
  ['passthrough', 'pass { timeout: 2000 }'],
  [undefined, 'pass { timeout: 2000 }'],
] as const)('for a request that is %s, the fix assumes no delay', (msw, fix) => {
  const story = new TraceBuilder();
  story.add('step', story.play, { end: 900, timeout: 1000 });
  story.rendered(story.answered(story.mounted, { msw }));
  story.now = 2000;
  expect(story.findings()).toMatchObject([{ fix: `${fix} (at src/User.stories.tsx:5)` }]);
});
