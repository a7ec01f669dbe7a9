import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';

const unguarded = { verdict: 'unguarded' } as const;

test('each call from play is a cause, and one line called twice is one', () => {
  const story = new TraceBuilder();
  for (const number of [3, 3, 4]) story.rendered(story.play, { ...unguarded, source: line(number) });
  expect(story.findings()).toMatchObject([
    { count: 2, key: 'unguarded-update src/User.tsx User user', fix: expect.stringContaining('act(') },
    { count: 1, key: 'unguarded-update src/User.tsx User user #2' },
  ]);
});

test("a library's component is the story's mistake when play calls it, and not when it reacts to an event", () => {
  const story = new TraceBuilder();
  story.rendered(story.play, { ...unguarded, component: 'Router', package: 'router' });
  story.rendered(story.add('input', story.play), { ...unguarded, component: 'Field', package: 'forms' });
  expect(story.findings().map(({ severity }) => severity)).toEqual(['error', 'warn']);
});
