// Describes what remains after the edits that worked, with each cause once.
import { groupBy } from '../../diagnose/analysis/trace-index';
import { causesIn, traced } from '../../diagnose/causes';
import { formatFinding, printable } from '../../diagnose/format';
import { idOf, type Goal, type Rejection } from '../../fix/goal';
import type { Goals } from '../../fix/goals';
import { causeOf } from '../../fix/problems';
import type { Proof } from '../../fix/proof';
import type { HuntFile } from '../../store/hunt-file';
import { describeUntrusted } from '../../trace/describe';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import { errorLines } from '../../ui/report/error-lines';
import { counted, storyName } from '../../ui/report/wording';
import { failureOf, findingOf, raceFinding, shortError } from '../json/findings';
import type { JsonFinding, JsonSummary } from '../json/schema';
import { errorOf, explanationOf } from '../report/summarize';
import type { PlainRun } from './test-runs';

interface LeftOver {
  /** How many of the findings, failures and races are gone, and how many there are now. */
  repaired: number;
  left: number;
  /** Safe for a terminal. */
  paragraphs: string[];
  /** The same for `--json`. Each `source` and `calledAt` is a line of the unedited file. */
  json: Omit<JsonSummary, 'summary'>;
  /** A test, a file or the command fails. */
  hasFailure: boolean;
  /** Something did not run, or could not be observed. */
  isPartial: boolean;
}

/** Leaves room for the 12 last lines of a command's output under their heading, and cuts a long diff or stack. */
const ERROR_LINES = 14;
/** A matcher's error says what it received in its second or third line. */
const REASON_LINES = 3;
const NO_KNOWN_EDIT = 'there is no known edit for this case';

const describeFailure = (name: string, text: string): string =>
  [`${printable(name)}:`, ...errorLines(text, ERROR_LINES).map((line) => `  ${line}`), ''].join('\n');

const whyLeft = (goal: Goal | undefined): string => goal?.whyNoEdit ?? goal?.rejections.at(-1)?.why ?? NO_KNOWN_EDIT;

const lastError = (goal: Goal | undefined): string => goal?.rejections.at(-1)?.error ?? '';

function describeLeft(what: string, tests: Trace[], goal: Goal | undefined, details: string): string {
  const noun = tests[0]!.runner ? ['other test'] : ['other story', 'other stories'];
  const others = tests.length > 1 ? ` and ${counted(tests.length - 1, noun[0]!, noun[1])}` : '';
  const why = whyLeft(goal);
  // Where an edit was rejected, the advice may be that very edit.
  const byHand = why === NO_KNOWN_EDIT && what !== 'failure' ? ' Apply the advice below by hand.' : '';
  const heading = `Not fixed: the ${what} in ${storyName(tests[0]!.story)}${others}. No automatic fix applies, because ${why}.`;
  const [error] = errorLines(lastError(goal), 1);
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
  return describeLeft(schedule ? 'race' : 'failure', [trace], goal, lines.map(printable).join('\n'));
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
  const goalsOf = groupBy(proof.goals, idOf);
  const findingsOf = (trace: Trace): Finding[] => [
    ...new Set(planner.problemsOf(trace).flatMap(({ findings }) => findings)),
  ];
  const lastRunOf = (test: Trace): Trace => proof.after.get(test.story.id) ?? test;
  const findings = tests.flatMap((test) =>
    findingsOf(lastRunOf(test)).map((finding) => {
      const same = (other: Finding): boolean => causeOf(other) === causeOf(finding);
      const goal = goalsOf.get(test.story.id)?.findLast(({ problem, edit }) => !edit && problem?.findings.some(same));
      // The lines in the text of the first run's finding are those of the unedited file.
      const first = test.findings.find(same);
      return {
        test,
        goal,
        isOld: first !== undefined,
        finding: first && !isWritten ? traced(test, first) : traced(lastRunOf(test), finding),
      };
    }),
  );
  const remaining = findings.filter(({ isOld }) => isOld);
  // The tests that fail once their check counts have been described first.
  const hiding = new Set(proof.goals.filter(({ revealed }) => revealed).map(idOf));
  const listed = findings.filter(({ test }) => !hiding.has(test.story.id));
  const causes = causesIn(listed);
  const goals = new Map<Finding, Goal | undefined>(listed.map(({ finding, goal }) => [finding, goal]));
  const goalOf = ({ finding }: { finding: Finding }): Goal | undefined => goals.get(finding);
  function withReasons(cause: (typeof causes)[number]): JsonFinding {
    const reasons = cause.all.map((one) =>
      [whyLeft(goalOf(one)), ...errorLines(lastError(goalOf(one)), REASON_LINES)].join('\n'),
    );
    const entry = findingOf(cause);
    const tests = entry.tests.map((test, at) => ({
      ...test,
      whyNotFixed: reasons[at] === reasons[0] ? undefined : reasons[at],
    }));
    return { ...entry, tests, whyNotFixed: reasons[0] };
  }
  const failureGoals = proof.goals.filter(({ problem }) => !problem);
  const unsolved = failureGoals.filter(({ edit }) => !edit);
  const failing = tests.filter((test) => lastRunOf(test).status === 'failed' && test.status === 'failed');
  const blindSpots = tests.flatMap((test) => lastRunOf(test).unobserved.slice(0, 1));
  const notes = new Set([
    ...[...findings.map(({ test }) => test), ...unsolved.map(({ trace }) => trace)]
      .flatMap((test) => test.untrustedLines ?? [])
      .map(describeUntrusted),
    ...blindSpots.map(({ reason, fix }) => `Could not observe: ${reason} ${fix}`),
  ]);
  return {
    repaired: Math.max(0, tests.flatMap(findingsOf).length - remaining.length) + failureGoals.length - unsolved.length,
    left: findings.length + unsolved.length,
    paragraphs: [
      ...causes.map((cause) => {
        const { finding, all } = cause;
        return describeLeft(
          `${finding.rule} finding`,
          all.map(({ test }) => test),
          goalOf(cause),
          formatFinding(finding),
        );
      }),
      ...unsolved.map((goal) => describeFailureGoal(goal, races)),
      ...failing.map((trace) =>
        describeFailure(`${storyName(trace.story)} already fails without any edit`, errorOf(trace)!),
      ),
      ...plain.problems.map(({ name, text }) => describeFailure(name, text)),
      ...[...notes].map(printable),
    ],
    json: {
      findings: [
        ...causes.map(withReasons),
        ...unsolved.flatMap((goal) => {
          const race = raceOf(goal, races);
          if (!race) return [];
          const facts = {
            isTest: Boolean(goal.trace.runner),
            source: race.step,
            replayUrl: race.replayUrl ?? race.replayCommand,
          };
          return { ...raceFinding({ ...race, ...facts }), whyNotFixed: whyLeft(goal) };
        }),
      ],
      failures: [
        ...failing.map((trace) => failureOf(trace, errorOf(trace)!, explanationOf(trace))),
        ...plain.problems.map(({ name, text }) => ({ name, error: shortError(text) })),
      ],
      notes: [...notes],
    },
    hasFailure: failing.length > 0 || plain.problems.some(({ hasFailed }) => hasFailed),
    isPartial: blindSpots.length + plain.problems.length > 0,
  };
}
