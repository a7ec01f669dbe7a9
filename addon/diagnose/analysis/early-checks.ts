// Decides which of a test's checks passed only because the work that they are about had not ended.
import type { Check, EventOf, TraceEvent } from '../../trace/events';
import { passesEarly } from '../../trace/queries';
import { findableIn, type Findable } from '../advice/wait';
import { nearestCause } from './chains';
import { actionBefore, actionChecks, lastChecks, type ActionChecks, type StepCheck } from './action-checks';
import { isAsyncWork, sourcesOf, subjectOf, workKey } from './across-tests';
import { afterAction } from './other-tests';
import { isResult, namedWork, pendingAt, type Pending } from './pending-at-check';
import { queryMatcher } from './query-matcher';
import { playEndId } from './test-moments';
import { firstPast } from './time-ranges';
import { perTrace, type TraceIndex } from './trace-index';

export interface EarlyCheck extends StepCheck {
  pending: Pending[];
}

/** A commit lists no more than this of what it added, or removed. */
const LISTED = 8;
/** Each costs a pass over the trace. */
const MAX_JUDGED = 20;

const asyncCauses = perTrace((index) =>
  nearestCause(index, (event) => isAsyncWork(event) || (event.kind === 'update' && event.verdict === 'awaited')),
);

const resultCauses = perTrace((index) => nearestCause(index, isResult));

function matcherOf({ name }: Check): ((element: Findable) => boolean) | undefined {
  const testId = /^ByTestId\("(.*)"\)$/.exec(name ?? '')?.[1];
  if (testId) return (element) => element.testId === testId;
  return name ? queryMatcher({ label: name } as EventOf<'step'>) : undefined;
}

/** Whether the thing was there before. The check then shows that it has gone, which takes no wait. */
function hasGone(index: TraceIndex, check: Check): boolean {
  if (check.of !== 'element') return false;
  const isEarlier = (other: Check): boolean =>
    !other.absent && other.after < check.after && subjectOf(other) === subjectOf(check);
  if (check.name && index.of('step').some(({ checks }) => checks?.some(isEarlier))) return true;
  const matches = matcherOf(check) ?? (() => true);
  return index
    .of('commit')
    .filter(({ id }) => id > actionBefore(index, check).since && id <= check.after)
    .some((commit) => (commit.hidden?.length ?? 0) >= LISTED || findableIn(commit, 'hidden').some(matches));
}

/** A test that holds work for good does so to look at the page while that is pending. */
const holdsWork = perTrace((index) => {
  // A timer that a mock has started may be going to settle its promise.
  const timed = new Set(index.of('timer').flatMap(({ promise, cause }) => (promise ? [cause] : [])));
  const isHeld = (task: EventOf<'task'>): boolean =>
    task.type === 'mock' && task.end === undefined && !timed.has(task.id) && !timed.has(task.cause);
  return index.of('task').some(isHeld) || index.of('request').some(({ held }) => held);
});

/** Whether a response or a mock has changed the screen since the action, so that its result is there. */
function hasResult(index: TraceIndex, check: Check): boolean {
  const { since } = actionBefore(index, check);
  return index.of('commit').some((commit) => {
    const work = commit.id > since && commit.id <= check.after && commit.shown && resultCauses(index)(commit);
    return work && work.id > since;
  });
}

/**
 * Whether another check shows that the test means this very moment: it has found a loading state, or has waited for a
 * result. An element that may be a loading indicator counts as one.
 */
function marksMoment(index: TraceIndex, other: Check, pending: Pending[], isCertain: boolean): boolean {
  if (passesEarly(other) || other.unset || other.container || other.of === 'call') return false;
  if (other.of === 'value' || other.state || other.gone) return true;
  const { since } = actionBefore(index, other);
  const commit = index.get('commit', other.shownBy);
  if (commit && commit.id > since && asyncCauses(index)(commit)) return !isCertain;
  if (holdsWork(index)) return !other.lasting;
  const stays =
    other.lasting ||
    (other.shownBy ?? Infinity) < since ||
    index.others?.staying.has(subjectOf(other)) ||
    pending.every(({ isUnfinished }) => !isUnfinished);
  return !stays;
}

/** Whether the other tests have had this mock called after such work, or else at once. Undefined if none has it called. */
function callComesLater(index: TraceIndex, check: Check, work: TraceEvent): boolean | undefined {
  const { atOnce, later } = index.others!;
  const subject = subjectOf(check);
  const isAtOnce = [subject, afterAction(index.trace, actionBefore(index, check).action, subject)].some((one) =>
    atOnce.has(one),
  );
  if (!isAtOnce) return later.has(subject) || undefined;
  return isResult(work) && later.has(subject);
}

/**
 * Whether the thing depends on this work. If the page is known to show things without it, that takes evidence: the work
 * has brought the thing in another test, or the screen still shows what the work replaces.
 */
function dependsOn(index: TraceIndex, check: Check, { work, updates }: Pending): boolean {
  const { others, trace } = index;
  if (!others) return true;
  const named = namedWork(index, work);
  // Once the result is there, a debounce of the same component does not stand for that component's work.
  const isSpare = named.kind === 'timer' && !named.promise && hasResult(index, check);
  const keys = isSpare ? [workKey(named)] : [named, ...updates].flatMap(sourcesOf);
  const subject = subjectOf(check);
  if (check.name && check.of === 'call') {
    const comesLater = callComesLater(index, check, named);
    if (comesLater !== undefined) return comesLater;
  } else if (check.name) {
    const bringers = others.later.get(subject);
    const isAround = others.around.has(`${subject} ${workKey(named)}`);
    const isBrought = isAround || work.kind === 'phase' || keys.length === 0 || keys.some((key) => bringers?.has(key));
    if (bringers ? !isBrought : others.atOnce.has(subject) && !isAround) return false;
    if (bringers && !others.atOnce.has(subject)) return true;
  }
  if (check.of === 'call' && check.reachedBy) return true;
  const isUnneeded = isSpare || keys.some((key) => others.unneeded.has(key));
  return !isUnneeded || others.placeholders.areShown(trace, check.after, keys);
}

const lastUpdateBy = (index: TraceIndex, { after }: Check): number =>
  firstPast(index.of('update'), ({ id }) => id > after);

/** Whether the test comes back to the thing, so that this check only says "not yet". */
function looksAgain(index: TraceIndex, { step, check }: StepCheck): boolean {
  const own = actionBefore(index, check);
  const later = actionChecks(index).flatMap(({ checks }) => checks.filter((other) => other.step.id > step.id));
  const isSame = ({ check: other }: StepCheck): boolean =>
    other.of === 'snapshot' ||
    (check.name ? subjectOf(other) === subjectOf(check) : other.of === check.of && !other.name);
  const isLater = (other: StepCheck): boolean =>
    !own.checks.includes(other) || lastUpdateBy(index, other.check) > lastUpdateBy(index, check);
  if (later.some((other) => isLater(other) && isSame(other))) return true;
  if (check.appeared === 'in test' && later.length > 0) return true;
  if (index.of('step').some(({ id, type, name }) => id > step.id && type === 'toolkit' && name === 'never'))
    return true;
  // A wait for something to go is there for the checks and actions that follow it.
  if (step.type === 'wait' && (own !== lastChecks(index) || later.some((other) => !passesEarly(other.check))))
    return true;
  if (own === lastChecks(index) || check.of === 'call') return false;
  // A later action may bring the element, and the test may then find it by another query.
  const matches = matcherOf(check) ?? (() => true);
  return index
    .of('commit')
    .filter(({ id }) => id > check.after && id < playEndId(index))
    .some((commit) => (commit.shown?.length ?? 0) >= LISTED || findableIn(commit, 'shown').some(matches));
}

function judge(index: TraceIndex, { step, check }: StepCheck): EarlyCheck | undefined {
  if (hasGone(index, check)) return undefined;
  const { ownsWorkSince, checks } = actionBefore(index, check);
  const bringers = check.name ? index.others?.later.get(subjectOf(check)) : undefined;
  const hasAppeared = check.appeared !== undefined;
  const related = pendingAt(index, check).filter((one) => hasAppeared || dependsOn(index, check, one));
  const known = related.filter(({ work }) => bringers?.has(workKey(namedWork(index, work))));
  const pending =
    known.length > 0
      ? known
      : related.filter(({ action, isIdle }) => !isIdle && (hasAppeared || action >= ownsWorkSince));
  const isSameMoment = (other: StepCheck): boolean => lastUpdateBy(index, other.check) === lastUpdateBy(index, check);
  const isMeant = checks
    .filter((other) => other.step.id <= step.id || isSameMoment(other))
    .some((other) => marksMoment(index, other.check, pending, hasAppeared || known.length > 0));
  return pending.length === 0 || isMeant ? undefined : { step, check, pending };
}

/** Before another action, a test often states where it starts from. Only a query or a mock is worth judging there. */
const candidates = perTrace((index): StepCheck[] => {
  const { status, cut } = index.trace;
  const isWorthJudging = ({ of, name }: Check, { action }: ActionChecks): boolean =>
    name !== undefined && (of === 'element' || action?.type !== 'render');
  return (status === 'passed' && !cut ? actionChecks(index) : [])
    .flatMap((group) => group.checks.filter(({ check }) => group === lastChecks(index) || isWorthJudging(check, group)))
    .filter(({ step, check }) => passesEarly(check) && !step.polled)
    .slice(-MAX_JUDGED)
    .filter((one) => !looksAgain(index, one));
});

export const earlyChecks = perTrace((index): EarlyCheck[] =>
  candidates(index).flatMap((one) => judge(index, one) ?? []),
);

/** Whether the other tests of its file, or a run in which its work finishes, may show that a check is too early. */
export const mayHaveEarlyCheck = (index: TraceIndex): boolean =>
  candidates(index).some(({ check }) => !hasGone(index, check) && pendingAt(index, check).length > 0);
