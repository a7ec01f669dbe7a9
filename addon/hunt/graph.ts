import type { EventOf, RequestEvent, TraceEvent } from '../trace/events';
import { hostOf } from '../trace/host';
import { eventsOf } from '../trace/queries';
import type { StepName } from '../trace/schedule';
import { phaseOf } from '../trace/schedule-effects';
import { nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';

export type Step = EventOf<'step'>;
export type Timer = EventOf<'timer'>;
export type Response = RequestEvent & { end: number };

/** A moment at which play can be paused. */
export interface Gap {
  at: StepName | 'play';
  time: number;
  next: Step;
}

/** What an ordinary run shows of the story's timing. */
export interface Graph {
  trace: Trace;
  steps: Step[];
  /** The responses that a schedule may delay, in the order of their arrival. */
  responses: Response[];
  /** The application's timers on the real clock. */
  timers: Timer[];
  gaps: Gap[];
  /** Everything that an event caused, directly or indirectly. */
  effectsOf(event: TraceEvent): TraceEvent[];
}

/** Planning compares pairs, so it looks at no more than this many of each kind. */
const MAX_OF_EACH_KIND = 60;

/** A step that looks at how things are now, and does not wait. */
export const isCheck = ({ type, name }: Step): boolean =>
  type === 'query' || type === 'assertion' || /^(network\.requests$|timeline\.)/.test(name);

export const isAction = ({ type }: Step): boolean => type === 'user-event' || type === 'fire-event';

function gapsIn(trace: Trace, steps: Step[]): Gap[] {
  const gaps = steps.flatMap((step): Gap[] => {
    const { type, end, error } = step;
    if ((type !== 'wait' && type !== 'user-event') || end === undefined || error !== undefined) return [];
    const next = steps.find(({ id, at }) => id > step.id && at >= end);
    return next ? [{ at: nameStep(trace, step), time: end, next }] : [];
  });
  const play = phaseOf(trace, 'playing');
  const first = play && steps.find(({ id }) => id > play.id);
  // Updates before play are `free`, so that pause would itself fail a story that asserts on verdicts.
  const readsVerdicts = steps.some(({ name }) => name.startsWith('timeline.'));
  return first && !readsVerdicts ? [{ at: 'play', time: play.at, next: first }, ...gaps] : gaps;
}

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
  const steps = eventsOf(trace, 'step').filter(({ type }) => type !== 'group');
  return {
    trace,
    steps,
    responses: eventsOf(trace, 'request')
      .filter((request): request is Response => request.end !== undefined && request.end >= rendered)
      .filter(({ held, outcome, atOnce }) => !held && !atOnce && outcome !== 'aborted' && !trace.fakeTimers)
      .slice(0, MAX_OF_EACH_KIND)
      .sort((a, b) => a.end - b.end),
    timers: eventsOf(trace, 'timer').filter(({ virtual, sleep }) => !virtual && !sleep),
    gaps: hostOf(trace).canPauseBetweenSteps ? gapsIn(trace, steps).slice(0, MAX_OF_EACH_KIND) : [],
    effectsOf,
  };
}
