import { describeEvent, formatMs, formatSource, requestName } from '../trace/describe';
import type { EventOf, ElementSummary, TraceEvent } from '../trace/events';
import { describeWork } from './analysis/cause-line';
import { wordsOf } from './advice/idiom';
import { isZeroDelayTimer, triggers } from './analysis/triggers';
import { isHousekeeping } from './analysis/housekeeping';
import { nearestCause } from './analysis/chains';
import { loopTimers } from './analysis/repetition';
import { isApplicationRequest } from './rules/unhandled-request';
import { queryMatcher } from './analysis/query-matcher';
import { lastDuring } from './analysis/time-ranges';
import type { TraceIndex } from './analysis/trace-index';

/** A step that threw or rejected. */
export type Failure = EventOf<'step'> & { end: number; error: string };

/** One thing that the trace knows about a failure, as a clause. */
export interface Hint {
  text: string;
  events: TraceEvent[];
}

type Work = EventOf<'request' | 'timer' | 'task'>;

/** An explanation is one sentence, so it names only the first few events of each kind. */
const MAX_NAMED = 3;

function nameOf(work: Work): string {
  const what =
    work.kind === 'request'
      ? requestName(work)
      : `${work.kind === 'task' ? 'the' : work.type === 'frame' || work.type === 'idle' ? 'an' : 'a'} ${describeWork(work)}`;
  const from = work.source ? formatSource(work.source) : work.component;
  return from ? `${what} from ${from}` : what;
}

function firstFew<Event extends TraceEvent>(events: Event[], describe: (event: Event) => string, rest: string): Hint[] {
  const hints = events.slice(0, MAX_NAMED).map((event): Hint => ({ text: describe(event), events: [event] }));
  const more = events.length - MAX_NAMED;
  return more > 0 ? [...hints, { text: `${more.toLocaleString('en-US')} more ${rest}`, events: [] }] : hints;
}

/** Whether an event was recorded before the step failed. For a step that took no time, the ids decide. */
const isBefore = (event: TraceEvent, failure: Failure): boolean => event.id < failure.id || event.at < failure.end;

/** Whether this timer and all the work that it led to have since ended, and the queried element has still not come. */
function endedInVain(index: TraceIndex, failure: Failure, timer: EventOf<'timer'>): boolean {
  const isQueried = queryMatcher(failure);
  if (!isQueried || timer.end === undefined) return false;
  const origin = nearestCause(index, (event) => event === timer);
  const isOpen = (work: Work): boolean => work.end === undefined && origin(work) === timer;
  return (
    ![...index.of('request'), ...index.of('timer'), ...index.of('task')].some(isOpen) &&
    !index.of('commit').some((commit) => !isBefore(commit, failure) && commit.shown?.some(isQueried))
  );
}

export function pendingWork(index: TraceIndex, failure: Failure): Hint[] {
  const causes = new Set(index.trace.events.map(({ cause }) => cause));
  // Work that finished later without causing anything would not have helped.
  const isPending = (work: Work) =>
    isBefore(work, failure) &&
    (work.end === undefined || (work.end > failure.end && (work.kind === 'request' || causes.has(work.id))));
  const loops = loopTimers(index);
  const timers = index
    .of('timer')
    .filter((timer) => isPending(timer) && !timer.sleep && !timer.awaited && !isHousekeeping(timer))
    .filter((timer) => timer.package === undefined || !endedInVain(index, failure, timer))
    .sort((a, b) => Number(loops.has(a)) - Number(loops.has(b)));
  return firstFew<Work>(
    [
      ...index.of('request').filter(isPending),
      ...index.of('task').filter((task) => isPending(task) && !loops.has(task)),
      ...timers,
    ],
    (work) => {
      if (work.kind === 'request')
        return `${nameOf(work)} was still ${work.held && work.end === undefined ? 'held' : 'pending'}`;
      if (work.kind === 'timer' && work.virtual)
        return `${nameOf(work)} was waiting for ${wordsOf(index.trace).advance('')}`;
      return `${nameOf(work)} was still ${work.type === 'interval' ? 'running' : 'pending'}`;
    },
    'were pending',
  );
}

export function failedRequests(index: TraceIndex, failure: Failure): Hint[] {
  const failed = index.of('request').filter((request) => {
    const { end = Infinity, outcome, status = 0, msw, missedMsw } = request;
    return (
      end <= failure.end &&
      (outcome === 'failed' || status >= 400 || ((msw === 'unhandled' || missedMsw) && isApplicationRequest(request)))
    );
  });
  return firstFew(
    failed.reverse(),
    (request) => {
      const result =
        request.outcome === 'answered'
          ? `answered ${request.status}`
          : request.outcome === 'failed'
            ? 'failed with a network error'
            : 'was aborted';
      if (request.missedMsw) return `${nameOf(request)} was not intercepted by MSW's worker and ${result}`;
      return `${nameOf(request)} ${request.msw === 'unhandled' ? `had no MSW handler and ${result}` : result}`;
    },
    'had failed',
  );
}

const nameElement = ({ text, role, name }: ElementSummary): string =>
  text !== undefined ? `"${text}"` : `the ${role}${name ? ` "${name}"` : ''}`;

/** Waiting would not help a query that found several matches, so this is its only hint. */
export function severalMatches(index: TraceIndex, failure: Failure): Hint {
  const isQueried = queryMatcher(failure);
  const commits = index
    .of('commit')
    .filter((commit) => isBefore(commit, failure) && isQueried && commit.shown?.some(isQueried));
  const update = commits.length > 1 ? index.causeOf(commits.at(-1)!) : undefined;
  const when = update ? `the last came when ${describeEvent(update)}: ` : '';
  return { text: `${when}narrow the query with within() or a name, or use the AllBy query`, events: commits.slice(-1) };
}

export function appearedOrDisappeared(index: TraceIndex, failure: Failure): Hint[] {
  const isQueried = queryMatcher(failure);
  if (!isQueried) return [];
  const commits = index.of('commit');
  const later = commits.find((commit) => !isBefore(commit, failure) && commit.shown?.some(isQueried));
  if (later) {
    const element = later.shown!.find(isQueried)!;
    return [{ text: `${nameElement(element)} appeared ${formatMs(later.at - failure.end)} later`, events: [later] }];
  }
  const last = commits.findLast(
    (commit) => isBefore(commit, failure) && [...(commit.shown ?? []), ...(commit.hidden ?? [])].some(isQueried),
  );
  const shown = last?.shown?.find(isQueried);
  if (last && shown?.portal)
    return [{ text: `${nameElement(shown)} was on screen, but in a portal outside the canvas`, events: [last] }];
  if (!last || shown) return [];
  const update = index.causeOf(last);
  const text = `${nameElement(last.hidden!.find(isQueried)!)} had gone ${formatMs(failure.end - last.at)} earlier`;
  return [{ text: update ? `${text}, when ${describeEvent(update)}` : text, events: [last] }];
}

/** The wait before the failed query matched something that was already on screen, so it did not wait. */
export function waitMatchedTooEarly(index: TraceIndex, failure: Failure): Hint[] {
  if (failure.type !== 'query' && failure.type !== 'assertion') return [];
  const wait = index
    .of('step')
    .findLast(({ id, type }) => id < failure.id && type !== 'query' && type !== 'assertion' && type !== 'group');
  if (wait?.type !== 'wait' || wait.error !== undefined || lastDuring(index.of('commit'), wait).length > 0) return [];
  return [
    {
      text: `${wait.label} before it did not wait, because it matched what was already on screen`,
      events: [wait],
    },
  ];
}

/** State had been set, but React had not committed it yet. */
export function unrendered(index: TraceIndex, failure: Failure): Hint[] {
  if (failure.type === 'wait') return [];
  const update = index
    .of('update')
    .findLast(({ id, commit = Infinity, unchanged }) => id < failure.id && commit > failure.id && !unchanged);
  if (!update) return [];
  const what = update.type === 'root' ? 'render() was called' : describeEvent(update);
  return [{ text: `${what}, but React had not committed it`, events: [update] }];
}

export const lateCall = (_: TraceIndex, { calledLater }: Failure): Hint[] =>
  calledLater
    ? [{ text: 'the function was called only afterwards: put the assertion inside waitFor', events: [] }]
    : [];

export function insideAct(index: TraceIndex, failure: Failure): Hint[] {
  const scope = index.get('act', failure.act);
  const isHeldBack = failure.type === 'wait' && scope && lastDuring(index.of('update'), scope).length > 0;
  return isHeldBack
    ? [{ text: 'it ran inside act, where React renders nothing until the scope ends', events: [scope] }]
    : [];
}

export function crashes(index: TraceIndex, failure: Failure): Hint[] {
  const errors = index.of('error').filter((error) => error.type !== 'play' && isBefore(error, failure));
  return firstFew(
    errors,
    ({ message }) => `the application had thrown "${message.split('\n', 1)[0]}"`,
    'errors were thrown',
  );
}

/** CSS animations break tests in well-known ways, so we give these hints even if the trace shows no animation. */
export function animation(index: TraceIndex, failure: Failure): Hint[] {
  const commit = index.of('commit').findLast((event) => isBefore(event, failure));
  if (!commit || failure.type === 'wait') return [];
  const since = `${formatMs(failure.end - commit.at)} after the last commit`;
  if (/pointer-events: none/.test(failure.error)) {
    const text = `the element was inert ${since}, as a page is until a menu or dialog has finished closing: wait for that to be removed`;
    return [{ text, events: [commit] }];
  }
  if (failure.name !== 'toBeVisible' || /not in the document/.test(failure.error)) return [];
  return [
    {
      text: `the element was there but not visible ${since}: if it fades in, put the assertion inside waitFor`,
      events: [commit],
    },
  ];
}

/** An assertion that something has not happened yet lost a race against real time. */
export function lostRace(index: TraceIndex, failure: Failure): Hint[] {
  if (failure.type !== 'assertion' || !/^not\.|^toBeNull$|CalledTimes$/.test(failure.name)) return [];
  const action = index
    .of('step')
    .findLast(({ id, type }) => id < failure.id && (type === 'user-event' || type === 'fire-event'));
  const timer = index.of('timer').findLast((event) => {
    const { outcome, end = Infinity, virtual, sleep } = event;
    return (
      outcome === 'fired' &&
      end <= failure.end &&
      !virtual &&
      !sleep &&
      !isZeroDelayTimer(event) &&
      event.type === 'timeout' &&
      event.id > (action?.id ?? 0)
    );
  });
  if (!timer) return [];
  const text = `${nameOf(timer)} had fired ${formatMs(failure.end - timer.end!)} earlier, on real time: with ${wordsOf(index.trace).installClock} it fires only when you advance the clock`;
  return [{ text, events: [timer] }];
}

/** An earlier story may be to blame if this story never requested its data. */
export function earlierStories(index: TraceIndex, failure: Failure): Hint[] {
  const triggerOf = triggers(index);
  const asked = index
    .of('request')
    .some((request) => isBefore(request, failure) && triggerOf(request)?.kind !== 'leak');
  if (asked) return [];
  const mounted = new Set<string | undefined>(index.of('mount').map(({ component }) => component));
  const leak = index
    .of('leak')
    .findLast(
      (event) =>
        event.work === 'request' && isBefore(event, failure) && (!event.component || mounted.has(event.component)),
    );
  if (!leak) return [];
  const { story, label } = leak;
  const text = `this ${wordsOf(index.trace).story} made no request, but ${story.title} / ${story.name} had left ${label} unanswered, which a shared client would wait for`;
  return [{ text, events: [leak] }];
}

export function lastShown(index: TraceIndex, failure: Failure): Hint[] {
  const commit = index.of('commit').findLast((event) => isBefore(event, failure) && event.shown?.length);
  const shown = commit?.shown!.slice(0, MAX_NAMED).map(nameElement).join(', ');
  return commit ? [{ text: `the last thing put on screen was ${shown}`, events: [commit] }] : [];
}

/** The hint to give when there is no other. */
export function nothingPending(index: TraceIndex, failure: Failure): Hint[] {
  const asked = index.of('request').some((request) => isBefore(request, failure));
  const requests = asked
    ? 'no request had failed'
    : `this ${wordsOf(index.trace).story} had made no request, so any data came from its own code or from a cache`;
  return [{ text: `nothing was pending, and ${requests}`, events: [] }];
}
