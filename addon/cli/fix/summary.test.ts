import { expect, it } from 'vitest';
import { describeLibraries } from './summary';

const traceOf = (update, commit = {}, runner = 'jest') => ({
  runner,
  story: {},
  events: [
    { id: 0, kind: 'update', component: 'Popper', commit: 1, ...update },
    { id: 1, kind: 'commit', ...commit },
  ],
  findings: [{ rule: 'late-update', events: [0] }],
});

const LIBRARY = { package: 'react-popper' };

it("counts a library's invisible update as one cause, with the remedy for its host", () => {
  expect(describeLibraries([traceOf(LIBRARY), traceOf(LIBRARY), traceOf({})])).toEqual([
    'react-popper updates Popper without changing the screen. That is one cause in 2 tests, with one remedy: wait once in a render helper that they share.',
  ]);
  const story = () => ({ ...traceOf(LIBRARY), runner: undefined });
  expect(describeLibraries([story(), story()])[0]).toContain(
    "2 stories, with one remedy: add ignore: ['react-popper']",
  );
});

it('says nothing of an update that shows something, or that only one test has', () => {
  expect(describeLibraries([traceOf(LIBRARY), traceOf(LIBRARY, { shown: [{ text: 'Tip' }] })])).toEqual([]);
});
