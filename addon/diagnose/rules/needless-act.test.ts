import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

/** A story whose component has no effects, and whose play function is one empty act. */
function onlyAnAct() {
  const story = new TraceBuilder();
  Object.assign(story.mounted, { kind: 'commit' });
  return { story, scope: story.add('act', story.play, { end: 9, async: true }) };
}

test('an act that nothing could give an update keeps the key that baselines hold', () => {
  expect(onlyAnAct().story.findings()).toMatchObject([{ key: 'needless-act src/User.stories.tsx empty' }]);
});

test('an empty act is no finding where an update could come, a check follows, or React would warn of one', () => {
  const listening = onlyAnAct();
  listening.scope.afterEffects = true;
  expect(listening.story.rules()).toEqual([]);

  const { story } = onlyAnAct();
  story.add('step', story.play, { type: 'assertion', end: 10 });
  expect(story.rules()).toEqual([]);

  expect(onlyAnAct().story.rules({}, { runner: 'jest' })).toEqual([]);
});

test('a wait that the application starts, through a callback of the test, is not what the act is around', () => {
  const story = new TraceBuilder();
  const scope = story.add('act', story.play, { end: 9, async: true });
  const click = story.add('input', story.add('step', story.play, { type: 'fire-event', act: scope.id, end: 8 }));
  story.add('update', click, { verdict: 'act', act: scope.id });
  const wait = story.add('step', click, { type: 'wait', name: 'waitFor', act: scope.id, end: 20 });
  expect(story.rules()).toEqual(['missing-await']);
  wait.cause = story.play.id;
  expect(story.rules()).toEqual(['missing-await', 'needless-act']);
});

test('an update in an inner scope counts for the outer one', () => {
  const story = new TraceBuilder();
  const outer = story.add('act', story.play, { end: 9 });
  story.add('update', story.answered(story.play), { verdict: 'unguarded' });
  expect(story.rules()).toContain('needless-act');
  const inner = story.add('act', outer, { opener: 'testing-library', parent: outer.id, end: 9 });
  story.add('update', inner, { verdict: 'act', act: inner.id });
  expect(story.rules()).not.toContain('needless-act');
});

test('a synchronous act that only starts a request is told to return its promise, if nothing waits for that', () => {
  const story = new TraceBuilder();
  story.add('act', story.play, { end: 8 });
  const update = story.add('update', story.answered(story.play), { verdict: 'awaited' });
  expect(story.rules()).toEqual([]);
  update.verdict = 'unguarded';
  expect(story.findings()).toMatchObject([{ rule: 'unguarded-update' }, { fix: expect.stringContaining('promise') }]);
});

test("the clock's and a library's scopes are not the story's to remove", () => {
  const story = new TraceBuilder();
  story.add('act', story.add('step', story.play, { type: 'toolkit', name: 'clock.advance', end: 8 }), { end: 8 });
  story.add('act', story.play, { opener: 'explicit', package: '@testing-library/react', end: 9 });
  expect(story.rules()).toEqual([]);
});

test.each([
  [7, 'holds back renders'],
  [9, 'act flag set for later stories'],
])('a wait that ends at %d ms, from an act that ends at 8', (end, words) => {
  const story = new TraceBuilder();
  const scope = story.add('act', story.play, { opener: 'explicit', end: 8 });
  story.add('step', scope, { type: 'wait', act: scope.id, end });
  story.now = 10;
  expect(story.findings()).toMatchObject([{ message: expect.stringContaining(words) }]);
});
