import type { EventOf, RequestEvent, TraceEvent } from '../trace/events';
import { hostOf } from '../trace/host';
import { eventsOf } from '../trace/queries';
import { phaseOf } from '../trace/schedule-effects';
import type { Trace } from '../trace/trace';

export type Step = EventOf<'step'>;
export type Timer = EventOf<'timer'>;
export type Response = RequestEvent & { end: number };

/** What an ordinary run shows of the story's timing. */
export interface Graph {
  trace: Trace;
  steps: Step[];
  /** The responses that a schedule may delay, in the order of their arrival. */
  responses: Response[];
  /** The application's timers on the real clock. */
  timers: Timer[];
  /** Everything that an event caused, directly or indirectly. */
  effectsOf(event: TraceEvent): TraceEvent[];
}

/** Planning compares pairs of responses, so it looks at no more than this many. */
const MAX_RESPONSES = 60;

/** A step that looks at how things are now, and does not wait. */
export const isCheck = ({ type, name }: Step): boolean =>
  type === 'query' || type === 'assertion' || /^(network\.requests$|timeline\.)/.test(name);

export const isAction = ({ type }: Step): boolean =>
  type === 'user-event' || type === 'fire-event' || type === 'timers' || type === 'render';

/** Other tasks can run during such a step. */
export const givesWay = ({ type }: Step): boolean => type === 'wait' || type === 'user-event';

export const stepsOf = (trace: Trace): Step[] => eventsOf(trace, 'step').filter(({ type }) => type !== 'group');

/** The step whose error failed the run. The test may have caught the errors of earlier ones. */
export const failedStep = (trace: Trace): Step | undefined =>
  trace.status === 'failed' ? stepsOf(trace).findLast(({ error }) => error !== undefined) : undefined;

export function graphOf(trace: Trace): Graph {
  const children = new Map<number, TraceEvent[]>();
  for (const event of trace.events) {
    if (event.cause === undefined || event.cause >= event.id) continue;
    const siblings = children.get(event.cause) ?? [];
    children.set(event.cause, siblings);
    siblings.push(event);
  }
  const known = new Map<number, TraceEvent[]>();
  function effectsOf({ id }: TraceEvent): TraceEvent[] {
    let effects = known.get(id);
    if (effects) return effects;
    known.set(id, (effects = [...(children.get(id) ?? [])]));
    for (const effect of effects) for (const child of children.get(effect.id) ?? []) effects.push(child);
    return effects;
  }

  const rendered = phaseOf(trace, 'rendering')?.at ?? 0;
  const cleanUp = (hostOf(trace).recordsCleanUp && phaseOf(trace, 'settling')?.id) || Infinity;
  // On a fake clock a wait's time is up before anything real could come.
  const clockMoves = trace.fakeTimers ? eventsOf(trace, 'timer').find(({ virtual }) => virtual)?.at : Infinity;
  return {
    trace,
    steps: stepsOf(trace).filter(({ id }) => id < cleanUp),
    responses: eventsOf(trace, 'request')
      .filter((request): request is Response => request.end !== undefined && request.end >= rendered)
      .filter(({ held, outcome, atOnce, end }) => !held && !atOnce && outcome !== 'aborted' && end < (clockMoves ?? 0))
      .slice(0, MAX_RESPONSES)
      .sort((a, b) => a.end - b.end),
    timers: eventsOf(trace, 'timer').filter(({ virtual, sleep, type }) => !virtual && !sleep && type !== 'idle'),
    effectsOf,
  };
}
