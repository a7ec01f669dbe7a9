import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';

test('a forgotten await and the overlap that it leads to are one finding', () => {
  const story = new TraceBuilder();
  const first = story.add('act', story.play, { misuse: ['overlap', 'not-awaited'], end: 20 });
  story.add('act', story.play, { misuse: ['overlap'], parent: first.id, source: line(7), end: 21 });
  expect(story.findings()).toMatchObject([{ message: 'An async act was not awaited.', events: [6, 7] }]);
});

test("Storybook's own scopes are never the story's mistake", () => {
  const story = new TraceBuilder();
  story.add('act', undefined, { opener: 'storybook', misuse: ['overlap', 'no-environment'] });
  expect(story.rules()).toEqual([]);
});
