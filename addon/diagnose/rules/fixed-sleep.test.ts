import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test('a sleep stands for the empty act around it', () => {
  const story = new TraceBuilder();
  story.fired(story.add('act', story.play, { end: 8 }), { sleep: true });
  expect(story.rules()).toEqual(['fixed-sleep']);
});

test('a timer that play goes on beside is no sleep', () => {
  const story = new TraceBuilder();
  story.fired(story.play, { sleep: true, end: 56 });
  story.add('step', story.play, { end: (story.now += 1) + 60, at: story.now });
  story.now += 70;
  expect(story.rules()).toEqual([]);
});
