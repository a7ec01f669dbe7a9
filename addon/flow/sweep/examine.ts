// Decides which trials a piece of work needs, and runs them.
import { isSameLine } from '../../trace/code';
import type { WorkEvent } from '../../trace/failure';
import { eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import type { Trial } from '../../trace/trial';
import { doubleSubmit, isUsed, isWrite, loadingState, showsFilling, type Evidence, type Verdict } from './judge';
import { emptyState, errorState } from './judge-failure';
import { triedIn, wordsOn, type Tried } from './trial-screens';
import { lineOfWork, usable, type AsyncWork, type Reach } from './work';

/** Without `isFresh`, an earlier trial may have left something in a store or a cache. */
export type TrialResult = { trace: Trace; isFresh: boolean } | { problem: string };

export type RunTrial = (reach: Reach, trial: Trial, mustBeFresh: boolean) => Promise<TrialResult>;

/** A verdict with the trial that shows it. */
export type Judged = Verdict & { trial?: Trial; trace?: Trace };

export interface Examined {
  work: AsyncWork;
  reach?: Reach;
  loading?: Judged;
  /** One for each way to fail. The first that is missing stands for them all. */
  errors: Judged[];
  empty?: Judged;
  repeated?: Judged;
  /** Why it has no verdicts. */
  note?: string;
  /** It should have been tried, and could not be. */
  isUntried?: boolean;
}

const AS_USUAL = 'the screen ends as it does when the work succeeds';
const UNUSED = 'The screen looks the same whether it succeeds or fails, and shows nothing of its result.';

type Outcome = (Tried & { trial: Trial; isFresh: boolean }) | { problem: string; isFresh: boolean };

const isTried = (outcome: Outcome): outcome is Exclude<Outcome, { problem: string }> => !('problem' in outcome);

function outcomeOf(reach: Reach, trial: Trial, result: TrialResult): Outcome {
  if ('problem' in result) return { ...result, isFresh: true };
  const { trace, isFresh } = result;
  const event = eventById(trace, trace.sweep?.trial?.event) as WorkEvent | undefined;
  const tried = triedIn(trace);
  const isSame =
    event && (reach.facts.kind || isSameLine(lineOfWork(trace, event), lineOfWork(reach.trace, reach.event)));
  const problem =
    trace.unobserved[0]?.reason ??
    (!isSame ? 'The work did not come again when the test ran by itself.' : undefined) ??
    (!tried ? 'The page did not come to rest, or the work waits for a later step of the test.' : undefined);
  return problem ? { problem, isFresh } : { ...tried!, trial, isFresh };
}

/** Runs the trials. Those that an earlier trial may have disturbed run again, in a fresh process. */
async function tryAll(reach: Reach, ways: Trial['as'][], run: RunTrial, model?: Tried): Promise<Outcome[]> {
  const { name, nth } = reach.facts;
  async function attempt(as: Trial['as'], mustBeFresh: boolean): Promise<Outcome> {
    const trial = { name, nth, as, key: as === 'repeat' ? model?.facts.key : undefined };
    return outcomeOf(reach, trial, await run(reach, trial, mustBeFresh));
  }
  const outcomes = await Promise.all(ways.map((as) => attempt(as, false)));
  const tried = outcomes.filter(isTried);
  const usual = model ?? tried.find(({ isFresh }) => isFresh) ?? tried[0];
  const isSound = (one: Outcome): boolean =>
    one.isFresh || (isTried(one) && wordsOn(one.held) === wordsOn(usual!.held));
  return Promise.all(outcomes.map((one, at) => (isSound(one) ? one : attempt(ways[at]!, true))));
}

const judged = (verdict: Verdict, { trial, trace }: Tried & { trial: Trial }): Judged => ({ ...verdict, trial, trace });

async function examineIn(work: AsyncWork, reach: Reach, run: RunTrial, statuses: number[]): Promise<Examined> {
  const { kind, lists } = reach.facts;
  const ways: Trial['as'][] = kind === 'write' ? [500] : lists === 'full' ? ['answer', 'empty', 500] : ['answer', 500];
  const outcomes = await tryAll(reach, ways, run);
  const [answered, empty, failed] = (['answer', 'empty', 500] as const).map((as) =>
    outcomes.filter(isTried).find(({ trial }) => trial.as === as),
  );
  const problem = outcomes.find((one) => 'problem' in one)?.problem;
  if (problem || !failed) return { work, reach, errors: [], note: problem, isUntried: true };
  const evidence: Evidence = { reach, answered, empty, shown: usable(work).flatMap(({ shown }) => shown) };
  const judgeError = (): Verdict | undefined => (isUsed(evidence, failed) ? errorState(evidence, failed) : undefined);
  if (!judgeError() && answered?.facts.hasBlanks) {
    const [filled] = await tryAll(reach, ['filled'], run, failed);
    if (!isTried(filled!)) return { work, reach, errors: [], note: filled!.problem, isUntried: true };
    evidence.isBlankButUsed = showsFilling(answered, filled);
  }
  if (!isUsed(evidence, failed)) return { work, reach, errors: [], note: UNUSED };
  const error = judgeError() ?? { has: 'unknown', text: AS_USUAL };
  // Such a function fails in one of two ways, and the application has to handle only the one that it uses.
  const mayReject = error.has === 'no' && answered?.facts.hasOutcome;
  const more: Trial['as'][] = [
    ...(mayReject ? (['offline'] as const) : []),
    ...(isWrite(evidence) && failed.facts.repeatable ? (['repeat'] as const) : []),
    // Only HTTP has two ways to fail.
    ...(error.has === 'yes' ? [...(kind ? (['offline'] as const) : []), ...statuses] : []),
  ];
  const later = await tryAll(reach, more, run, failed);
  const repeat = later.filter(isTried).find(({ trial }) => trial.as === 'repeat');
  const others = later.filter(isTried).flatMap((one) => {
    const verdict = one !== repeat && errorState(evidence, one);
    return verdict ? judged(verdict, one) : [];
  });
  const twice = repeat && doubleSubmit(repeat);
  const held = answered ?? failed;
  const note = later.find((one) => 'problem' in one)?.problem;
  return {
    ...{ work, reach, note, isUntried: note !== undefined },
    loading: { ...judged(loadingState(evidence, failed), held), trial: { ...held.trial, as: 'held' } },
    errors: mayReject && others[0]?.has !== 'no' ? others : [judged(error, failed), ...others],
    empty: empty ? judged(emptyState({ ...evidence, empty }), empty) : undefined,
    repeated: twice && judged(twice, repeat),
  };
}

/** `statuses` are the error statuses to try besides 500. */
export async function examine(work: AsyncWork, run: RunTrial, statuses: number[]): Promise<Examined> {
  const reaches = usable(work);
  const onePerTest = reaches.filter(({ trace }, at) => reaches.findIndex((one) => one.trace === trace) === at);
  let result: Examined = { work, errors: [], note: 'It succeeds in no story or test.' };
  const [best, ...others] = onePerTest;
  if (best) result = await examineIn(work, best, run, statuses);
  if (result.errors[0] && result.errors[0].text !== AS_USUAL) return result;
  // The work may not come again in the best test, or its result there may be the empty state, so one more is tried.
  const showsMore = ({ shown }: Reach): boolean =>
    shown.some(({ text }) => !best!.shown.some((one) => one.text === text));
  const next = result.isUntried ? others[0] : others.find(showsMore);
  const second = next && (await examineIn(work, next, run, statuses));
  return second && (second.errors.length > 0 || result.errors.length === 0) ? second : result;
}
