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

test('only a wait that never turned the act flag off is blamed on the set-up', () => {
  function fixDuring(fields) {
    const story = new TraceBuilder();
    const wait = story.add('step', story.play, { type: 'wait', name: 'waitFor', label: 'waitFor(ƒ)', ...fields });
    story.rendered(story.answered(story.mounted), { ...unguarded, wait: wait.id });
    return story.findings().find(({ rule }) => rule === 'unguarded-update').fix;
  }
  expect(fixDuring({ keptActFlag: true })).toContain('one copy of @testing-library/dom');
  expect(fixDuring({})).not.toContain('one copy');
});
