// The recorder decides what repeats (see `record/core/loops.ts`). This file finds the rest of each marked loop.
import type { EventOf, TraceEvent } from '../../trace/events';
import { inherit, nearestCause } from './chains';
import { isZeroDelayTimer, isTestCode } from './triggers';
import { perTrace, type TraceIndex } from './trace-index';

type Iteration = EventOf<'timer' | 'task'>;

/** React may be rendering between two iterations of a loop, so for this long no iteration may be pending. */
const BETWEEN_ITERATIONS = 100;

export const isRepeatingInterval = ({ type, once }: EventOf<'timer'>): boolean => type === 'interval' && !once;

/** Whether this is a 0 ms timer with which a library defers its notifications. */
const isDeferral = (timer: EventOf<'timer'>): boolean => isZeroDelayTimer(timer) && timer.package !== undefined;

const isIteration = (event: TraceEvent): event is Iteration =>
  event.kind === 'task' || (event.kind === 'timer' && event.type === 'frame');

/**
 * The animation frames, tasks and streams that were still running when the trace ended, with their earlier iterations.
 */
function endlessIterations(index: TraceIndex): Set<TraceEvent> {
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
    .some(({ commit, at, unchanged }) => commit === undefined && !unchanged && at > duration - BETWEEN_ITERATIONS);
  const goesOn = (iteration: Iteration): boolean => {
    if (iteration.kind === 'task' && iteration.type === 'stream') {
      // The response to a POST always ends eventually, but a GET stream may be an endless subscription.
      const method = index.get('request', requestOf(iteration)?.id)?.method ?? 'GET';
      return iteration.end === undefined && method === 'GET';
    }
    if (iteration.kind === 'task' && iteration.type === 'animation' && iteration.end === undefined) return true;
    if (!iteration.repeats) return false;
    return (
      iteration.end === undefined ||
      cut !== undefined ||
      (windowRanOut && iteration.end > duration - BETWEEN_ITERATIONS)
    );
  };
  const endless = new Set<TraceEvent>();
  for (const last of [...index.of('timer'), ...index.of('task')].filter(isIteration).filter(goesOn)) {
    let iteration: TraceEvent | undefined = last;
    for (
      ;
      iteration && isIteration(iteration) && iteration.type === last.type && !endless.has(iteration);
      iteration = before(iteration)
    )
      endless.add(iteration);
  }
  return endless;
}

/** The timers and tasks of a clock, poll, countdown, retry or endless animation, including its first iteration. */
export const loopTimers = perTrace((index) => {
  const timers = endlessIterations(index);
  const timerBefore = nearestCause(
    index,
    (event) => isTestCode(event) || (event.kind === 'timer' && !isZeroDelayTimer(event)),
  );
  // The same request again after a pause is a poll or a retry, even before its second timer is set.
  const requestBefore = nearestCause(index, ({ kind }) => kind === 'request');
  for (const request of index.of('request')) {
    const pause = request.repeats && timerBefore(request);
    if (pause && pause.kind === 'timer' && !pause.sleep && requestBefore(pause)) timers.add(pause);
  }
  const previous = nearestCause(index, ({ kind }) => kind === 'timer');
  for (const timer of index.of('timer').toReversed()) {
    if (timer.type === 'frame' || isDeferral(timer)) continue;
    if (timer.repeats || isRepeatingInterval(timer)) timers.add(timer);
    // A loop of 0 ms timers is marked only after many iterations, so we go back to its first.
    const earlier = timers.has(timer) && isZeroDelayTimer(timer) ? previous(timer) : undefined;
    if (earlier && isZeroDelayTimer(earlier)) timers.add(earlier);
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
