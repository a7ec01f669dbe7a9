import { expect, it } from 'vitest';
import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { Candidates } from './candidates';
import { applyRepairs } from './edits';
import { problemsIn } from './problems';
import { SourceFile } from './source-file';

const LINES = [
  'const play = async () => {',
  '  userEvent.click(a);',
  '  await userEvent.click(b);',
  '  userEvent.click(c);',
  '};',
  '',
];

/** The lines that each candidate changes, for a click that was recorded at this line and not awaited. */
function changedFor(line: number): string[][] {
  const file = new SourceFile('a.stories.tsx', LINES.join('\n'));
  const step = {
    kind: 'step',
    id: 1,
    at: 0,
    type: 'user-event',
    name: 'userEvent.click',
    source: { file: file.name, line },
  };
  const trace = { story: { title: 'A' }, events: [step] } as Trace;
  const candidates = new Candidates({ open: () => file });
  const index = candidates.indexOf(trace);
  const [problem] = problemsIn(index, [{ rule: 'missing-await', events: [1] } as Finding]);
  return candidates.forProblem(index, problem).map((candidate) =>
    applyRepairs([candidate.repair()])
      .get(file)!
      .split('\n')
      .filter((text) => !LINES.includes(text)),
  );
}

it('awaits the call at the recorded line', () => {
  expect(changedFor(4)).toEqual([['  await userEvent.click(c);']]);
});

it('offers each dropped call of that name where the source map is wrong', () => {
  expect(changedFor(6)).toEqual([['  await userEvent.click(a);'], ['  await userEvent.click(c);']]);
});
