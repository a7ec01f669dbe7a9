import type { EventOf } from '../../trace/events';
import { groupBy, perTrace, type TraceIndex } from './trace-index';

/** Work that kept running after its component unmounted. */
export interface LeakAfterUnmount {
  unmount: EventOf<'unmount'>;
  /** Absent for a subscription. */
  timer?: EventOf<'timer'>;
  /** Absent when the timer was not seen to set state. */
  dropped?: EventOf<'dropped'>;
}

/** The one-off timers that cleanups have set, by component instance. */
const deferredCleanUps = perTrace((index) =>
  groupBy(
    index
      .of('timer')
      .filter(({ type, cause }) => type !== 'interval' && index.get('effect', cause)?.type === 'cleanup'),
    ({ cause }) => index.get('effect', cause)!.instance,
  ),
);

/**
 * The moment when a component's work should have stopped, as a time and as the id of the last event before it. React
 * can run cleanups a task after the unmount, and a cleanup can defer its work with a timer. Both values are infinite if
 * the trace ended first.
 */
export function cleanUpOf(index: TraceIndex, unmount: EventOf<'unmount'>): { at: number; after: number } {
  const deferred = (deferredCleanUps(index).get(unmount.instance) ?? []).filter(({ id }) => id > unmount.id);
  if (unmount.cleanUpPending || deferred.some(({ end }) => end === undefined)) return { at: Infinity, after: Infinity };
  if (deferred.length === 0) return unmount.cleanedUp ?? { at: unmount.at, after: unmount.id };
  const at = Math.max(...deferred.map(({ end }) => end!));
  return { at, after: index.trace.events.findLast((event) => event.at <= at)!.id };
}
