import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test('an update in an inner scope counts for the outer one', () => {
  const story = new TraceBuilder();
  const outer = story.add('act', story.play, { end: 9 });
  expect(story.rules()).toEqual(['needless-act']);
  const inner = story.add('act', outer, { opener: 'testing-library', parent: outer.id, end: 9 });
  story.add('update', inner, { verdict: 'act', act: inner.id });
  expect(story.rules()).toEqual([]);
});

test('a synchronous act that only starts a request is told to return its promise', () => {
  const story = new TraceBuilder();
  story.add('act', story.play, { end: 8 });
  story.add('request', story.play);
  expect(story.findings()).toMatchObject([{ fix: expect.stringContaining('promise') }]);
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
