import type { EventOf, TraceEvent } from '../../trace/events';
import { inherit, nearestCause } from './chains';
import { perTrace } from './trace-index';

/** Whether this is a 0 ms timer that only yields to the browser, as libraries use to batch their notifications. */
export const isZeroDelayTimer = (event: TraceEvent): boolean =>
  event.kind === 'timer' && event.type === 'timeout' && event.delay <= 0 && !event.sleep;

/** Whether the event is the story's own code, as opposed to the application's. */
export const isTestCode = (event: TraceEvent): boolean =>
  event.kind === 'phase' || event.kind === 'step' || (event.kind === 'timer' && event.sleep === true);

function isTrigger(event: TraceEvent): boolean {
  if (event.kind === 'timer') return !(isZeroDelayTimer(event) && event.package !== undefined);
  return isTestCode(event) || ['request', 'task', 'input', 'leak'].includes(event.kind);
}

/** What triggered an event: the closest request, timer, task, input, leak or story code among its causes. */
export const triggers = perTrace((index) => nearestCause(index, isTrigger));

/**
 * The effects, and their updates, that follow an `awaited` or `free` update. They run one task after the commit that
 * ends the wait, so it is down to chance whether the play function has continued by then.
 */
export const followUpEffects = perTrace((index) =>
  inherit<true>(index, (event, reached) => {
    if (event.kind === 'update') return event.verdict === 'awaited' || event.verdict === 'free' || reached;
    return event.kind === 'commit' || event.kind === 'effect' ? reached : undefined;
  }),
);

/** A timer longer than the settle window fires inside the window only if the play function happened to be slow. */
export const outlastsWindow = (trigger: TraceEvent | undefined, settle: number): trigger is EventOf<'timer'> =>
  trigger?.kind === 'timer' &&
  (trigger.type === 'timeout' || trigger.once === true) &&
  !trigger.virtual &&
  trigger.delay > settle;

/** A key for an event's source location. It is equal for two executions of one line. */
export function siteOf(event: TraceEvent | undefined): string {
  if (!event) return '';
  const { source, package: library } = event as Pick<EventOf<'timer'>, 'source' | 'package'>;
  return `${event.kind} ${source?.file}:${source?.line} ${library}`;
}
