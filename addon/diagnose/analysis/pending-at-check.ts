// Finds the work that was pending at a check, and that could have changed what the check looked at.
import type { Check, EventOf, TraceEvent, UpdateEvent } from '../../trace/events';
import { inherit, MAX_CHAIN } from './chains';
import { actionBefore } from './action-checks';
import { workKey } from './across-tests';
import { repeatingWork } from './repetition';
import { playEndId } from './test-moments';
import { perTrace, type TraceIndex } from './trace-index';
import { isTestCode } from './triggers';

/** A timer as long as a wait's default timeout is not something that a test waits for, but a toast or a poll. */
const LONG_TIMER = 1_000;
/** A promise that takes twice as long as the runners allow a test is not a result either, but the pause of a poll. */
const LONG_PAUSE = 10_000;

export interface Pending {
  /** The request, timer or task that the check did not wait for, or else the event whose promises were still running. */
  work: TraceEvent;
  /** The id of the test's action that set it off. */
  action: number;
  /** The updates that it was seen to make after the check. */
  updates: UpdateEvent[];
  /** The trace does not show how it ended. */
  isUnfinished: boolean;
  /** It ran to its end with no update, although the code that started it can set state. */
  isIdle: boolean;
}

/** For each event, the step that led to it, or the first event that the test's own code caused. */
const origins = perTrace((index) =>
  inherit<TraceEvent>(index, (event, origin) => {
    if (event.kind === 'step') return event;
    return isTestCode(event) ? undefined : (origin ?? event);
  }),
);

function chainOf(index: TraceIndex, event: TraceEvent): TraceEvent[] {
  const chain: TraceEvent[] = [];
  for (let link: TraceEvent | undefined = event; link && !isTestCode(link); link = index.causeOf(link))
    if (chain.unshift(link) > MAX_CHAIN) return [];
  return chain;
}

/** Whether a library's component started this, as for a ripple, a transition or the position of a popover. */
function isOfLibrary(index: TraceIndex, event: TraceEvent): boolean {
  const instance = event.kind === 'effect' || event.kind === 'timer' ? event.instance : undefined;
  const hasOwnLine = event.kind === 'timer' && event.source !== undefined && event.package === undefined;
  return instance !== undefined && !hasOwnLine && !index.mountOf(instance)?.source;
}

export const isResult = (event: TraceEvent): boolean =>
  event.kind === 'request' ||
  (event.kind === 'task' && event.type === 'mock') ||
  (event.kind === 'timer' && !!event.promise);

/** Whether a timer brings the result of an action, as far as the trace can tell. `earlier` are its causes. */
function timerCounts(timer: EventOf<'timer'>, earlier: TraceEvent[], check: Check, hasUpdated: boolean): boolean {
  if (timer.virtual || timer.asserts || timer.type !== 'timeout' || earlier.length === 0) return false;
  if (timer.promise) return timer.delay < LONG_PAUSE;
  const followsResult = earlier.some(isResult);
  // A library tells its subscribers of a result in a 0 ms timer. A longer one hides a message, or polls.
  if (timer.delay >= LONG_TIMER || (followsResult && timer.delay > 0)) return false;
  if (check.unreachedBy?.includes(timer.id)) return false;
  if (followsResult) return true;
  const isForProject = timer.package === undefined || timer.source !== undefined || timer.instance !== undefined;
  if (check.reachedBy?.includes(timer.id)) return isForProject;
  return isForProject && (hasUpdated || (check.of !== 'call' && timer.end === undefined));
}

function workCounts(index: TraceIndex, work: TraceEvent, check: Check, hasUpdated: boolean): boolean {
  const earlier = chainOf(index, work).slice(0, -1);
  if (repeatingWork(index).has(work) || isOfLibrary(index, work) || earlier[0]?.kind === 'leak') return false;
  // A library's component may ask the application for data. Whatever else follows from it is that library's business.
  // That ends at a commit, after which each component acts on its own.
  const rendered = earlier.findLastIndex(({ kind }) => kind === 'commit');
  const isLibrarys = (link: TraceEvent, at: number): boolean =>
    at > rendered &&
    (isOfLibrary(index, link) || (link.kind === 'timer' && !timerCounts(link, earlier.slice(0, at), check, true)));
  if (![...earlier, work].some(isResult) && earlier.some(isLibrarys)) return false;
  if (work.kind === 'timer' && !timerCounts(work, earlier, check, hasUpdated)) return false;
  if (work.kind === 'request' && (work.repeats || (!hasUpdated && (work.held || work.unused)))) return false;
  // Set-up code leaves promises running too. They are taken to reach a mock only if the action before the check was a call.
  if (work.kind === 'phase' && check.of === 'call' && actionBefore(index, check).action && !check.appeared)
    return false;
  if (work.kind === 'task' && !/^(mock|file|database|stream|message)$/.test(work.type)) return false;
  if (check.of !== 'call' && !hasUpdated && index.others?.setsState.get(workKey(work)) === false) return false;
  const starter = [...earlier, work].findLast(({ kind }) => kind === 'effect' || kind === 'input');
  if (!starter || check.reachedBy?.includes(work.id)) return true;
  if (check.of !== 'call') return hasUpdated || !check.unreachedBy?.includes(starter.id);
  if (starter.kind === 'input') return check.appeared !== undefined || !check.unreachedBy?.includes(starter.id);
  // An effect that loads data has nothing to do with most callbacks. A browser cannot tell us which.
  return !index.trace.runner || check.appeared !== undefined || check.reachedBy?.includes(starter.id) === true;
}

/** The last cause of an event that had happened by the time of the check. */
function carrierOf(index: TraceIndex, event: TraceEvent, { after }: Check): TraceEvent | undefined {
  const chain = chainOf(index, event);
  // An input or an effect is recorded only when it causes something, which may be long after it has run.
  const isLater = ({ id, kind }: TraceEvent): boolean => id > after && kind !== 'input' && kind !== 'effect';
  const last = chain[chain.findIndex(isLater) - 1] ?? (chain.some(isLater) ? undefined : chain.at(-1));
  // The render or effect that follows an update is React's own work, which Testing Library flushes.
  return last && /^(update|commit)$/.test(last.kind) ? undefined : last;
}

const isUnfinished = (event: TraceEvent): boolean =>
  event.kind === 'timer' || event.kind === 'request' || event.kind === 'task'
    ? // A mock's promise that nothing settles is held for good. If a timer settles it, that timer is work of its own.
      (event.end === undefined && !(event.kind === 'task' && event.type === 'mock')) ||
      event.outcome === 'aborted' ||
      event.outcome === 'cleared'
    : false;

function changesState(index: TraceIndex, event: TraceEvent): boolean {
  if (event.kind === 'dropped') return index.get('effect', event.cause)?.type !== 'cleanup';
  return event.kind === 'update' && event.type !== 'root';
}

/** The work through which an event followed a check. It is a phase if the test has called the application directly. */
function workBehind(index: TraceIndex, event: TraceEvent, check: Check): Pick<Pending, 'work' | 'action'> | undefined {
  const origin = origins(index).get(event);
  if (origin && origin.id <= check.after) {
    const work = carrierOf(index, event, check);
    return work && { work, action: origin.id };
  }
  const phase = event.kind === 'phase' ? event : origin && index.get('phase', origin.cause);
  // The test's own later calls have the same cause. Under a runner we know whether a promise went on by itself.
  const isPromise = index.trace.runner ? check.resumed?.includes(phase?.id ?? 0) : event.id > playEndId(index);
  return phase && isPromise && phase.id < check.after ? { work: phase, action: check.after } : undefined;
}

export function pendingAt(index: TraceIndex, check: Check): Pending[] {
  const found = new Map<TraceEvent, Pending & { hasUpdated: boolean }>();
  const { playEnd = Infinity, trace } = index;
  for (const event of trace.events) {
    const hasUpdated = event.id > check.after && changesState(index, event);
    // Work that the application cancelled before the test ended was never going to finish.
    const wasCancelled = 'outcome' in event && (event.end ?? Infinity) < playEnd;
    const isOpen = (isUnfinished(event) && !wasCancelled) || check.outlasted?.includes(event.id) === true;
    // Any code that runs later may call a mock, but it changes the page only through an update.
    const hasRun = check.resumed?.includes(event.id) === true;
    const reaches = (one: TraceEvent): boolean => check.reachedBy?.includes(one.id) === true;
    const isActive =
      hasUpdated || isOpen || (hasRun && check.of === 'call') || (event.kind === 'timer' && reaches(event));
    if (!isActive && !(hasRun && chainOf(index, event).some(reaches))) continue;
    const behind = workBehind(index, event, check);
    if (!behind || (event.kind === 'timer' && event !== behind.work && !workCounts(index, event, check, false)))
      continue;
    const entry = found.get(behind.work) ?? { ...behind, updates: [], isUnfinished: false, isIdle: true, hasUpdated };
    found.set(behind.work, entry);
    entry.hasUpdated ||= hasUpdated;
    entry.isIdle &&= !isActive;
    entry.isUnfinished ||= isOpen || event.kind === 'dropped';
    if (event.kind !== 'update') continue;
    entry.updates.push(event);
    entry.isUnfinished ||= !event.unchanged && (index.get('commit', event.commit)?.id ?? Infinity) >= cleanUpId(index);
  }
  return [...found.values()].filter(({ work, hasUpdated }) => workCounts(index, work, check, hasUpdated));
}

/** The id of the update with which the cleanup begins. */
const cleanUpId = perTrace(
  (index) =>
    index.of('update').find(({ type, at }) => type === 'root' && at >= (index.playEnd ?? Infinity))?.id ?? Infinity,
);

/** The request, mock or timer that a piece of work stands for. */
export const namedWork = (index: TraceIndex, work: TraceEvent): TraceEvent =>
  work.kind === 'timer' && work.delay > 0 ? work : (chainOf(index, work).findLast(isResult) ?? work);
