import type { EventOf, TraceEvent } from '../../trace/events';
import { inherit, nearestCause } from './chains';
import { perTrace } from './trace-index';

/** A timer that only yields to the browser, as libraries do to batch their notifications. */
export const isHop = (event: TraceEvent): boolean =>
  event.kind === 'timer' && event.type === 'timeout' && event.delay <= 0 && !event.sleep;

/** The story's own code, as opposed to the application's. */
export const isPlay = (event: TraceEvent): boolean =>
  event.kind === 'phase' || event.kind === 'step' || (event.kind === 'timer' && event.sleep === true);

function isTrigger(event: TraceEvent): boolean {
  if (event.kind === 'timer') return !(isHop(event) && event.package !== undefined);
  return isPlay(event) || ['request', 'task', 'input', 'leak'].includes(event.kind);
}

/** What triggered an event: the closest request, timer, task, input, leak or story code among its causes. */
export const triggers = perTrace((index) => nearestCause(index, isTrigger));

/**
 * What React goes on to do after an update that play has waited for, or that came before play: its effects and their
 * updates. They run a task after the commit that ends the wait, so whether play has gone on by then is chance.
 */
export const followUpEffects = perTrace((index) =>
  inherit<true>(index, (event, reached) => {
    if (event.kind === 'update') return event.verdict === 'awaited' || event.verdict === 'free' || reached;
    return event.kind === 'commit' || event.kind === 'effect' ? reached : undefined;
  }),
);

/** A timer that is longer than the settle window fires inside it only on a run where play happened to be slow. */
export const outlastsWindow = (trigger: TraceEvent | undefined, settle: number): trigger is EventOf<'timer'> =>
  trigger?.kind === 'timer' &&
  (trigger.type === 'timeout' || trigger.once === true) &&
  !trigger.virtual &&
  trigger.delay > settle;

/** Where in the code an event comes from. Equal for two runs of one line. */
export function siteOf(event: TraceEvent | undefined): string {
  if (!event) return '';
  const { source, package: library } = event as Pick<EventOf<'timer'>, 'source' | 'package'>;
  return `${event.kind} ${source?.file}:${source?.line} ${library}`;
}
