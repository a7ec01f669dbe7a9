import type { TraceEvent } from '../../trace/events';

/** No test waits this long, so a longer timer of a library's is there to tidy a cache. */
const MAX_LIBRARY_TIMER_MS = 10_000;

/** Whether this is a timer that a library runs for its own ends, such as a cache's expiry or an idle callback. */
export const isHousekeeping = (event: TraceEvent): boolean =>
  event.kind === 'timer' &&
  event.package !== undefined &&
  (event.delay > MAX_LIBRARY_TIMER_MS || event.type !== 'timeout');
