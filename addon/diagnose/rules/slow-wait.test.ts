import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test.each([
  [800, undefined, []],
  [801, undefined, ['slow-wait']],
  [1000, 'Timed out', []],
])('a wait of %d ms with the error %s gives %j', (took, error, rules) => {
  const story = new TraceBuilder();
  story.add('step', story.play, { at: 10, end: 10 + took, timeout: 1000, error });
  story.now = 2000;
  expect(story.rules()).toEqual(rules);
});
