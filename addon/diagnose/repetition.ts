import type { TraceEvent } from '../trace/events';
import { inherit, nearestCause, recurrences } from './chains';
import { isHop, isPlay, siteOf } from './triggers';
import { perTrace } from './trace-index';

function signatureOf(event: TraceEvent): string | undefined {
  if (event.kind === 'request') return `${event.method} ${event.url} ${event.digest}`;
  if (event.kind !== 'timer' || event.sleep) return undefined;
  if (isHop(event) && event.package !== undefined) return undefined;
  // All of a library's timers share one site, so there the delay has to tell them apart.
  return `${event.type} ${siteOf(event)} ${event.source && event.package === undefined ? '' : event.delay}`;
}

/** The timers of a clock, poll, countdown, animation or retry, from its first round on. */
export const loopTimers = perTrace((index) => {
  const timers = new Set<TraceEvent>();
  const timerBefore = nearestCause(index, (event) => isPlay(event) || (event.kind === 'timer' && !isHop(event)));
  const playBefore = nearestCause(index, isPlay);
  for (const [event, earlier] of recurrences(index, signatureOf)) {
    if (playBefore(event) !== playBefore(earlier)) continue;
    if (event.kind === 'timer') timers.add(event).add(earlier);
    // The same request again after a pause is a poll or a retry, even before its second timer is set.
    const pause = event.kind === 'request' ? timerBefore(event) : undefined;
    if (pause && pause.id > earlier.id) timers.add(pause);
  }
  for (const timer of index.of('timer')) {
    if (timer.type === 'interval') timers.add(timer);
    if (!timer.repeats || signatureOf(timer) === undefined) continue;
    timers.add(timer);
    const first = timerBefore(timer);
    if (first?.kind === 'timer' && first.type === timer.type && !first.sleep) timers.add(first);
  }
  // A loop is often set going from a line of its own, as when a clock waits for the next full second.
  for (const timer of [...timers]) {
    const cause = index.causeOf(timer);
    if (cause?.kind === 'timer' && !cause.sleep && !isHop(cause)) timers.add(cause);
  }
  return timers;
});

/** For all that repeating work led to, the latest timer of that work. What play does next starts afresh. */
export const repeatingWork = perTrace((index) => {
  const timers = loopTimers(index);
  return inherit<TraceEvent>(index, (event, timer) => (isPlay(event) ? undefined : timers.has(event) ? event : timer));
});
