import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test('a sleep stands for the act around it', () => {
  const story = new TraceBuilder();
  const scope = story.add('act', story.play, { end: 9 });
  story.add('step', scope, { type: 'user-event', act: scope.id, end: 7 });
  story.fired(scope, { sleep: true });
  expect(story.rules()).toEqual(['fixed-sleep']);
});

test('a timer that the play function does not await is not a sleep', () => {
  const story = new TraceBuilder();
  story.fired(story.play, { sleep: true, end: 56 });
  story.add('step', story.play, { end: (story.now += 1) + 60, at: story.now });
  story.now += 70;
  expect(story.rules()).toEqual([]);
});
