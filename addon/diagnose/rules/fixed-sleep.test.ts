import { expect, test } from 'vitest';
import { line, STORY, TraceBuilder } from '../../../tests/rules/trace-builder';

test('a sleep stands for the act around it', () => {
  const story = new TraceBuilder();
  const scope = story.add('act', story.play, { end: 9 });
  story.add('step', scope, { type: 'user-event', act: scope.id, end: 7 });
  story.fired(scope, { sleep: true });
  expect(story.rules()).toEqual(['fixed-sleep']);
});

const own = (at) => line(at, STORY.title);

function adviceFor({ sleep = { source: own(4) }, shown, work, next }) {
  const story = new TraceBuilder();
  if (work) story.fired(story.mounted, { end: story.now + 4 });
  story.add('timer', story.play, { sleep: true, outcome: 'fired', end: story.now + 6, ...sleep });
  story.rendered(story.mounted, { verdict: 'act' }, { shown });
  story.now += 6;
  story.add('step', story.play, { type: 'assertion', end: story.now + 1, source: own(5), ...next });
  return story.findings({}, { runner: 'jest' }).find(({ rule }) => rule === 'fixed-sleep').fix;
}

const PRESENT = { checks: [{ of: 'element', at: 0, after: 0 }] };
const ABSENT = { checks: [{ of: 'element', absent: true, at: 0, after: 0 }] };

test('advises waitFor only for a check that can wait', () => {
  expect(adviceFor({ next: PRESENT })).toMatch(/^remove the sleep, and put the checks .*; or if they pass too early/);
  expect(adviceFor({ next: ABSENT })).toMatch(/^await act\(async \(\) => {}\) in place of the sleep/);
  expect(adviceFor({ next: ABSENT, work: true })).toMatch(/^jest.useFakeTimers.*advanceTimersByTimeAsync\(50\)/);
});

test("keeps one test's text out of a helper", () => {
  const helper = { sleep: { source: line(9, 'helper.ts'), calledFrom: own(4) }, shown: [{ text: 'Soup' }] };
  expect(adviceFor({ ...helper, next: PRESENT })).toMatch(/each caller .*findByText\('Soup'\) \(after Users:4\)/);
  expect(adviceFor({ ...helper, next: { ...PRESENT, calledFrom: own(4) } })).not.toContain('Soup');
});
