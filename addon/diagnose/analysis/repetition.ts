import type { EventOf, TraceEvent } from '../../trace/events';
import { inherit, nearestCause, recurrences } from './chains';
import { isZeroDelayTimer, isTestCode, siteOf } from './triggers';
import { perTrace, type TraceIndex } from './trace-index';

type Round = EventOf<'timer' | 'task'>;

/** React may be rendering between two iterations of a loop, so for this long no iteration may be pending. */
const BETWEEN_ROUNDS = 100;

const isRound = (event: TraceEvent): event is Round =>
  event.kind === 'task' || (event.kind === 'timer' && event.type === 'frame');

function signatureOf(event: TraceEvent): string | undefined {
  if (event.kind === 'request') return `${event.method} ${event.url} ${event.digest}`;
  if (event.kind !== 'timer' || event.sleep || event.type === 'frame') return undefined;
  if (isZeroDelayTimer(event) && event.package !== undefined) return undefined;
  // All of a library's timers come from one line, so we use the delay to tell them apart.
  return `${event.type} ${siteOf(event)} ${event.source && event.package === undefined ? '' : event.delay}`;
}

/**
 * The animation frames, tasks and streams that were still running when the trace ended, with their earlier iterations.
 */
function endlessRounds(index: TraceIndex): Set<TraceEvent> {
  const { duration, cut } = index.trace;
  const before = nearestCause(
    index,
    (event) =>
      isTestCode(event) ||
      event.kind === 'request' ||
      event.kind === 'task' ||
      (event.kind === 'timer' && !isZeroDelayTimer(event)),
  );
  const requestOf = nearestCause(index, ({ kind }) => kind === 'request');
  const windowRanOut = index
    .of('update')
    .some(({ commit, at, unchanged }) => commit === undefined && !unchanged && at > duration - BETWEEN_ROUNDS);
  const goesOn = (round: Round): boolean => {
    if (round.kind === 'task' && round.type === 'stream') {
      // The response to a POST always ends eventually, but a GET stream may be an endless subscription.
      const method = index.get('request', requestOf(round)?.id)?.method ?? 'GET';
      return round.end === undefined && method === 'GET';
    }
    if (round.kind === 'task' && round.type === 'animation' && round.end === undefined) return true;
    if (!round.repeats) return false;
    return round.end === undefined || cut !== undefined || (windowRanOut && round.end > duration - BETWEEN_ROUNDS);
  };
  const endless = new Set<TraceEvent>();
  for (const last of [...index.of('timer'), ...index.of('task')].filter(isRound).filter(goesOn)) {
    let round: TraceEvent | undefined = last;
    for (; round && isRound(round) && round.type === last.type && !endless.has(round); round = before(round))
      endless.add(round);
  }
  return endless;
}

/** The timers and tasks of a clock, poll, countdown, retry or endless animation, including its first iteration. */
export const loopTimers = perTrace((index) => {
  const timers = endlessRounds(index);
  const timerBefore = nearestCause(
    index,
    (event) => isTestCode(event) || (event.kind === 'timer' && !isZeroDelayTimer(event)),
  );
  const playBefore = nearestCause(index, isTestCode);
  for (const [event, earlier] of recurrences(index, signatureOf)) {
    if (playBefore(event) !== playBefore(earlier)) continue;
    if (event.kind === 'timer') timers.add(event).add(earlier);
    // The same request again after a pause is a poll or a retry, even before its second timer is set.
    const pause = event.kind === 'request' ? timerBefore(event) : undefined;
    if (pause && pause.id > earlier.id) timers.add(pause);
  }
  for (const timer of index.of('timer')) {
    if (timer.type === 'interval' && !timer.once) timers.add(timer);
    if (!timer.repeats || signatureOf(timer) === undefined) continue;
    timers.add(timer);
    const first = timerBefore(timer);
    if (first?.kind === 'timer' && first.type === timer.type && !first.sleep) timers.add(first);
  }
  // A separate timer often starts a loop, as when a clock waits for the next full second.
  for (const timer of [...timers]) {
    const cause = timer.kind === 'timer' ? index.causeOf(timer) : undefined;
    if (cause?.kind === 'timer' && !cause.sleep && !isZeroDelayTimer(cause)) timers.add(cause);
  }
  return timers;
});

/** Maps each event that a loop caused to the loop's latest timer or task. The test's own code ends the chain. */
export const repeatingWork = perTrace((index) => {
  const timers = loopTimers(index);
  return inherit<TraceEvent>(index, (event, timer) =>
    isTestCode(event) ? undefined : timers.has(event) ? event : timer,
  );
});
