import { expect, it } from 'vitest';
import { line, TraceBuilder } from '../../tests/rules/trace-builder';
import { causesIn, traced } from './causes';

const JEST = { runner: 'jest' };

const causesOf = (...stories) =>
  causesIn(
    stories
      .map((story) => story.diagnose({ settle: 0 }, JEST))
      .flatMap((test) => test.findings.map((finding) => ({ test, finding: traced(test, finding) }))),
  ).map(({ finding, all, places, warnings }) => [finding.rule, all.length, places.map((one) => one.line), warnings]);

function clickInAct(lines, file = 'a.test.tsx') {
  const test = new TraceBuilder();
  for (const at of lines) {
    const source = line(at, file);
    const scope = test.add('act', test.play, { opener: 'explicit', source, end: test.now + 3, flagWarnings: 2 });
    test.add('step', test.play, {
      type: 'user-event',
      name: 'userEvent.click',
      act: scope.id,
      end: test.now + 1,
      source,
    });
  }
  return test;
}

it('lists a mistake that a file repeats once, with its lines and its warnings', () => {
  expect(causesOf(clickInAct([7, 3]), clickInAct([12]), clickInAct([3], 'b.test.tsx'))).toEqual([
    ['needless-act', 2, [3, 7, 12], 6],
    ['needless-act', 1, [3], 2],
  ]);
});

function lateUpdate(starter, fields) {
  const test = new TraceBuilder();
  const step = test.add('step', test.play, { type: starter, end: test.now + 1 });
  const request = test.answered(step);
  test.endPlay().rendered(request, { verdict: 'late', ...fields });
  return test;
}

it('lists what a component loads when it mounts once, and keeps its handlers and its namesakes apart', () => {
  const loan = { state: 'loan', source: line(35) };
  expect(causesOf(lateUpdate('render'), lateUpdate('render', loan))).toEqual([['late-update', 2, [21, 35], 2]]);
  expect(causesOf(lateUpdate('fire-event'), lateUpdate('fire-event', loan))).toHaveLength(2);
  expect(causesOf(lateUpdate('render'), lateUpdate('render', { source: line(21, 'b/User.tsx') }))).toHaveLength(2);
});

it('gives a missing await the warnings that it has caused', () => {
  const test = new TraceBuilder();
  const click = test.add('step', test.play, { type: 'user-event', unawaited: true });
  test.add('act', test.play, { opener: 'explicit', end: test.now + 1, flagWarnings: 3, package: 'helper' });
  test.endPlay().rendered(click, { verdict: 'late' });
  expect(causesOf(test)).toEqual([['missing-await', 1, [5], 4]]);
});
