import type { TraceEvent } from '../../trace/events';
import { groupBy, type TraceIndex } from './trace-index';

// A chain of causes can be as long as the trace, so these functions neither recurse nor walk up from each event.

/** Computes a value for each event from the value of its cause, in one pass. */
export function inherit<Value>(
  index: TraceIndex,
  valueOf: (event: TraceEvent, ofCause: Value | undefined) => Value | undefined,
): Map<TraceEvent, Value> {
  const values = new Map<TraceEvent, Value>();
  for (const event of index.trace.events) {
    const cause = index.causeOf(event);
    const value = valueOf(event, cause && values.get(cause));
    if (value !== undefined) values.set(event, value);
  }
  return values;
}

/** Returns a function that finds an event's nearest cause that matches `fits`. */
export function nearestCause(
  index: TraceIndex,
  fits: (event: TraceEvent) => boolean,
): (event: TraceEvent) => TraceEvent | undefined {
  const nearest = inherit<TraceEvent>(index, (event, found) => (fits(event) ? event : found));
  return (event) => {
    const cause = index.causeOf(event);
    return cause && nearest.get(cause);
  };
}

/** Whether any matching event has another matching event among its causes. */
export function hasMatchingCause(index: TraceIndex, fits: (event: TraceEvent) => boolean): boolean {
  const reached: boolean[] = [];
  return index.trace.events.some((event) => {
    const isReached = event.cause !== undefined && reached[event.cause] === true;
    reached[event.id] = isReached || fits(event);
    return isReached && fits(event);
  });
}

/** These events, and all the events that they caused. */
export function withDescendants(index: TraceIndex, events: Iterable<TraceEvent>): Set<TraceEvent> {
  const roots = new Set(events);
  if (roots.size === 0) return roots;
  return new Set(inherit<true>(index, (event, reached) => roots.has(event) || reached).keys());
}

/** For each event with a signature, finds its nearest cause with the same signature. */
export function recurrences(
  index: TraceIndex,
  signatureOf: (event: TraceEvent) => string | undefined,
): Map<TraceEvent, TraceEvent> {
  const effects = groupBy(index.trace.events, index.causeOf);
  const previous = new Map<TraceEvent, TraceEvent>();
  const onPath = new Map<string, TraceEvent | undefined>();
  const stack: (TraceEvent | (() => void))[] = [...(effects.get(undefined) ?? [])];
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (typeof next === 'function') {
      next();
      continue;
    }
    const signature = signatureOf(next);
    if (signature !== undefined) {
      const earlier = onPath.get(signature);
      if (earlier) previous.set(next, earlier);
      onPath.set(signature, next);
      stack.push(() => onPath.set(signature, earlier));
    }
    for (const effect of effects.get(next) ?? []) stack.push(effect);
  }
  return previous;
}

/** A longer chain of causes is a loop. */
export const MAX_CHAIN = 40;
