import type { TraceEvent } from '../trace/events';
import { eventsOf } from '../trace/queries';
import { SLOWEST } from '../trace/schedule';
import { DELIVERIES, type Delivery } from '../trace/schedule-changes';
import type { Graph } from './graph';
import type { CandidateSchedule } from './candidate-schedule';

/** Several frames, so that other work can come first, but well within the default timeout of a wait. */
const DELIVERY_DELAY_MS = 120;
/** Two of these can overtake each other. The others come in order. */
const UNORDERED: Delivery[] = ['file', 'image', 'module'];

function isOfKind(event: TraceEvent, what: Delivery): boolean {
  if (event.kind === 'input') return what === 'message' && event.type === 'message' && event.target !== 'window';
  if (event.kind === 'timer') return what === 'frame' && event.type === what && !event.virtual;
  return event.kind === 'task' && event.type === DELIVERIES[what];
}

/** Delays each kind of browser work that led to an update. Where order can vary, also delays only the first of them. */
export function deliveries({ trace, effectsOf }: Graph): CandidateSchedule[] {
  return (Object.keys(DELIVERIES) as Delivery[]).flatMap((what) => {
    const all = trace.events.filter((event) => isOfKind(event, what));
    // A frame may fade something in with no update at all.
    const matters = (event: TraceEvent) => what === 'frame' || effectsOf(event).some(({ kind }) => kind === 'update');
    if (!all.some(matters)) return [];
    const each: CandidateSchedule = { rank: 1, schedule: [{ type: 'deliver', what, ms: DELIVERY_DELAY_MS }] };
    const first: CandidateSchedule = { rank: 1, schedule: [{ type: 'deliver', what, nth: 1, ms: DELIVERY_DELAY_MS }] };
    return all.length > 1 && UNORDERED.includes(what) ? [each, first] : [each];
  });
}

/** A slower machine, where that could use up a wait's time or the test's. */
export function slowMachine({ trace }: Graph): CandidateSchedule[] {
  const isTight = (took: number, limit = Infinity): boolean => took * SLOWEST > 0.9 * limit;
  const tight =
    eventsOf(trace, 'step').some(({ at, end = at, timeout, error }) => !error && isTight(end - at, timeout)) ||
    isTight(trace.duration, trace.timeout);
  return tight ? [{ rank: 0, schedule: [{ type: 'slow', factor: SLOWEST }] }] : [];
}
