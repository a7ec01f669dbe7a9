// Describes what remains after the edits that worked, with each cause once.
import { formatFinding, printable } from '../../diagnose/format';
import type { Goal, Rejection } from '../../fix/goal';
import type { Goals } from '../../fix/goals';
import type { Proof } from '../../fix/proof';
import type { HuntFile } from '../../store/hunt-file';
import { describeUntrusted } from '../../trace/describe';
import type { Trace } from '../../trace/trace';
import { errorLines } from '../../ui/report/error-lines';
import { counted, storyName } from '../../ui/report/wording';
import { errorOf } from '../report/summarize';
import { NO_KNOWN_EDIT, remaining, whyLeft, type LeftCause, type LeftFinding } from './remaining';
import type { PlainRun } from './test-runs';

export interface LeftOver {
  /** How many of the findings, failures and races are gone, and how many there are now. */
  repaired: number;
  left: number;
  /** How many more findings there are that no edit of a test could remove. */
  warnings: number;
  causes: LeftCause[];
  races: { race: HuntFile['races'][number]; goal: Goal }[];
  /** The tests that fail with the edits and without them. */
  failing: Trace[];
  notes: string[];
  /** Safe for a terminal. */
  paragraphs: string[];
  /** A test, a file or the command fails. */
  hasFailure: boolean;
  /** Something did not run, or could not be observed. */
  isPartial: boolean;
}

/** Leaves room for the 12 last lines of a command's output under their heading, and cuts a long diff or stack. */
const ERROR_LINES = 14;

const describeFailure = (name: string, text: string): string =>
  [`${printable(name)}:`, ...errorLines(text, ERROR_LINES).map((line) => `  ${line}`), ''].join('\n');

function describeLeft(
  what: string,
  tests: Trace[],
  { goal, why }: Pick<LeftFinding, 'goal' | 'why'>,
  details: string,
): string {
  const noun = tests[0]!.runner ? ['other test'] : ['other story', 'other stories'];
  const others = tests.length > 1 ? ` and ${counted(tests.length - 1, noun[0]!, noun[1])}` : '';
  // Where an edit was rejected, the advice may be that very edit.
  const byHand = why === NO_KNOWN_EDIT && what !== 'failure' ? ' Apply the advice below by hand.' : '';
  const heading = `Not fixed: the ${what} in ${storyName(tests[0]!.story)}${others}. No automatic fix applies, because ${why}.`;
  const [error] = errorLines(goal?.rejections.at(-1)?.error ?? '', 1);
  return [printable(heading) + byHand, details, ...(error ? [`  error  ${error}`] : []), ''].join('\n');
}

const raceOf = ({ trace, schedule }: Goal, races: HuntFile['races']): HuntFile['races'][number] | undefined =>
  races.find((one) => one.storyId === trace.story.id && one.schedule === schedule);

function describeFailureGoal(goal: Goal, races: HuntFile['races']): string {
  const { trace, schedule } = goal;
  const race = raceOf(goal, races);
  const lines = schedule
    ? [race?.sentence ?? schedule, `  fix    ${race?.advice ?? ''}`]
    : [
        trace.explanation?.message ?? 'It fails.',
        ...(trace.explanation?.fix ? [`  fix    ${trace.explanation.fix}`] : []),
      ];
  return describeLeft(
    schedule ? 'race' : 'failure',
    [trace],
    { goal, why: whyLeft(goal) },
    lines.map(printable).join('\n'),
  );
}

/** A dropped edit as a diff, with the reason and the error. */
export const describeRejection = ({ why, error }: Rejection, diff: string): string =>
  describeWithEdit(printable(`Dropped, because ${why}:`), diff, error);

export const describeWithEdit = (heading: string, diff: string, error: string | undefined): string =>
  [
    heading,
    ...diff
      .trimEnd()
      .split(/\r?\n/)
      .map((line) => `  ${printable(line.replaceAll('\t', '  '))}`),
    ...errorLines(error ?? '', ERROR_LINES).map((line) => `  ${line}`),
    '',
  ].join('\n');

/** With `isWritten`, the advice is for the files as the edits have left them. */
export function leftOver(
  proof: Proof,
  planner: Goals,
  plain: PlainRun,
  races: HuntFile['races'],
  isWritten: boolean,
): LeftOver {
  const tests = [...plain.traces.values()];
  const lastRunOf = (test: Trace): Trace => proof.after.get(test.story.id) ?? test;
  const { causes, repaired, left, warnings } = remaining(proof, planner, plain.traces, isWritten);
  const failureGoals = proof.goals.filter(({ problem }) => !problem);
  const unsolved = failureGoals.filter(({ edit }) => !edit);
  const failing = tests.filter((test) => lastRunOf(test).status === 'failed' && test.status === 'failed');
  const blindSpots = tests.flatMap((test) => lastRunOf(test).unobserved.slice(0, 1));
  const notes = new Set([
    ...[...causes.flatMap(({ all }) => all.map(({ test }) => test)), ...unsolved.map(({ trace }) => trace)]
      .flatMap((test) => test.untrustedLines ?? [])
      .map(describeUntrusted),
    ...blindSpots.map(({ reason, fix }) => `Could not observe: ${reason} ${fix}`),
  ]);
  return {
    repaired: repaired + failureGoals.length - unsolved.length,
    left: left + unsolved.length,
    ...{ warnings, causes, notes: [...notes] },
    races: unsolved.flatMap((goal) => {
      const race = raceOf(goal, races);
      return race ? { race, goal } : [];
    }),
    paragraphs: [
      ...causes.map(({ finding, all }) =>
        describeLeft(
          `${finding.rule} finding`,
          all.map(({ test }) => test),
          finding,
          formatFinding(finding),
        ),
      ),
      ...unsolved.map((goal) => describeFailureGoal(goal, races)),
      ...failing.map((trace) =>
        describeFailure(`${storyName(trace.story)} already fails without any edit`, errorOf(trace)!),
      ),
      ...plain.problems.map(({ name, text }) => describeFailure(name, text)),
      ...[...notes].map(printable),
    ],
    failing,
    hasFailure: failing.length > 0 || plain.problems.some(({ hasFailed }) => hasFailed),
    isPartial: blindSpots.length + plain.problems.length > 0,
  };
}
