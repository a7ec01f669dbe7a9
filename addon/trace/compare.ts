import { describeEvent } from './describe';
import type { TraceEvent } from './events';
import type { Trace } from './trace';
import type { Verdict } from './verdict';

/** Something that two runs of a story should do in the same order: a step, request, response, update or error. */
export interface Moment {
  event: TraceEvent;
  at: number;
  /** What happened, without details that differ between any two runs, such as durations. */
  text: string;
  verdict?: Verdict;
}

export interface Comparison {
  left: Moment[];
  right: Moment[];
  /** The first index at which the two lists differ. */
  difference?: { place: number; type: 'order' | 'verdict' };
}

function momentsOfEvent(event: TraceEvent): Moment[] {
  const at = (time: number | undefined, text: string): Moment[] =>
    time === undefined ? [] : [{ event, at: time, text }];
  switch (event.kind) {
    case 'update':
      return [{ event, at: event.at, text: describeEvent(event), verdict: event.verdict }];
    case 'request': {
      const name = `${event.method} ${event.url}`;
      const outcome = event.outcome === 'answered' ? `answered ${event.status}` : event.outcome;
      return [...at(event.at, name), ...at(event.end, `${name} ${outcome}`)];
    }
    case 'step':
      return [
        ...at(event.at, event.label),
        ...(event.error === undefined ? [] : at(event.end, `${event.name} failed`)),
      ];
    case 'error':
    case 'dropped':
    case 'leak':
      return at(event.at, describeEvent(event));
    default:
      return [];
  }
}

/** Stops at the end of the settle window, because the panel keeps recording after it and CI does not. */
function momentsOf({ events }: Trace): Moment[] {
  const settling = events.find((event) => event.kind === 'phase' && event.name === 'settling');
  const close = (settling && 'end' in settling ? settling.end : undefined) ?? Infinity;
  return events
    .flatMap(momentsOfEvent)
    .filter(({ at }) => at <= close)
    .sort((a, b) => a.at - b.at);
}

/** Lays two runs side by side, and finds where they first differ in order or in verdict. */
export function compare(leftTrace: Trace, rightTrace: Trace): Comparison {
  const [left, right] = [momentsOf(leftTrace), momentsOf(rightTrace)];
  for (let place = 0; place < Math.max(left.length, right.length); place++) {
    if (left[place]?.text !== right[place]?.text) return { left, right, difference: { place, type: 'order' } };
    if (left[place]?.verdict !== right[place]?.verdict) return { left, right, difference: { place, type: 'verdict' } };
  }
  return { left, right };
}
