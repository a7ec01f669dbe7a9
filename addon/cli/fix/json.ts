// What `fix --json` says about the failures and findings that it has left.
import { lineOfAdvice } from '../../diagnose/advice/advice';
import type { Goal } from '../../fix/goal';
import { editedLines } from '../../fix/line-map';
import type { KnownSecrets } from '../../store/secrets/known-secrets';
import { formatSource } from '../../trace/describe';
import type { Source } from '../../trace/events';
import { errorLines } from '../../ui/report/error-lines';
import { failureOf, findingOf, raceFinding, shortError } from '../json/findings';
import type { JsonFailure, JsonFinding } from '../json/schema';
import { timelineOf } from '../json/timeline';
import { errorOf, explanationOf } from '../report/summarize';
import type { LeftOver } from './left-over';
import { whyLeft, type LeftCause } from './remaining';
import { diffOf } from './revealed';
import type { PlainRun } from './test-runs';

/** A matcher's error says what it received in its first few lines. */
const REASON_LINES = 6;
const MAX_TRIED = 2;
/** The causes after these come without their timeline and their edits, so that the result can be read whole. */
const MAX_IN_DEPTH = 10;

export const failuresIn = (
  left: LeftOver,
  goals: readonly Goal[],
  plain: PlainRun,
  secrets: KnownSecrets,
): JsonFailure[] => [
  ...goals.flatMap(({ trace, problem, revealed }) => {
    if (!revealed) return [];
    const why = [
      'It was hiding a bug, or it asserts something false.',
      problem!.findings[0]!.message,
      revealed.explanation,
    ];
    return {
      ...failureOf(trace, revealed.error ?? '', why.filter(Boolean).join(' ')),
      diff: diffOf(revealed, secrets),
    };
  }),
  ...left.failing.map((trace) => failureOf(trace, errorOf(trace)!, explanationOf(trace))),
  ...plain.problems.map(({ name, text }) => ({ name, error: shortError(text) })),
];

function triedFor(goal: Goal | undefined, secrets: KnownSecrets): JsonFinding['tried'] {
  const tried = goal?.rejections.map((rejection) => ({
    // Its line numbers would be those from before the edits that worked.
    edit: diffOf(rejection, secrets).replace(/^(--- a\/|\+\+\+ b\/|@@ ).*\n/gm, ''),
    result: [rejection.why, ...errorLines(rejection.error ?? '', REASON_LINES)].join('\n'),
    explanation: rejection.explanation,
  }));
  const distinct = tried?.filter(({ edit }, at) => tried.findIndex((one) => one.edit === edit) === at);
  return distinct?.length ? distinct.slice(0, MAX_TRIED) : undefined;
}

function leftFinding(cause: LeftCause, isInDepth: boolean, secrets: KnownSecrets): JsonFinding {
  const { run, goal, why } = cause.finding;
  const entry = findingOf(cause);
  const tests = entry.tests.map((test, at) => {
    const own = cause.all[at]!.finding.why;
    return { ...test, whyNotFixed: own === why ? undefined : own };
  });
  const depth = isInDepth && { tried: triedFor(goal, secrets), timeline: timelineOf(run, cause.finding) };
  return { ...entry, tests, whyNotFixed: why, ...depth };
}

/** `written` has the old and the new text of each file that `--write` has changed. A race has the old lines. */
export function findingsIn(
  left: LeftOver,
  written: [name: string, before: string, after: string][],
  secrets: KnownSecrets,
): JsonFinding[] {
  const maps = new Map(written.map(([name, before, after]) => [name, editedLines(before, after)]));
  const place = ({ file, line }: Source): Source => ({ file, line: maps.get(file)?.(line) ?? line });
  const races = left.races.map(({ race, goal }) => {
    const at = lineOfAdvice(race.advice ?? '');
    const facts = {
      advice: at ? race.advice!.replace(`${formatSource(at)})`, () => `${formatSource(place(at))})`) : race.advice,
      isTest: Boolean(goal.trace.runner),
      source: race.step && place(race.step),
      replayUrl: race.replayUrl ?? race.replayCommand,
    };
    return { ...raceFinding({ ...race, ...facts }), whyNotFixed: whyLeft(goal), tried: triedFor(goal, secrets) };
  });
  return [...left.causes.map((cause, at) => leftFinding(cause, at < MAX_IN_DEPTH, secrets)), ...races];
}
