import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test('a sleep stands for the act around it', () => {
  const story = new TraceBuilder();
  const scope = story.add('act', story.play, { end: 9 });
  story.add('step', scope, { type: 'user-event', act: scope.id, end: 7 });
  story.fired(scope, { sleep: true });
  expect(story.rules()).toEqual(['fixed-sleep']);
});
