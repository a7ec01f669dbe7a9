/** Returns the index of the first event for which `isPast` is true. The events must be in order. */
export function firstPast<Event>(events: readonly Event[], isPast: (event: Event) => boolean): number {
  let low = 0;
  let high = events.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(events[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

interface Span {
  id: number;
  end?: number;
}

/** The last few of these events that were recorded while the span was open. */
export function lastDuring<Event extends { id: number; at: number }>(events: readonly Event[], span: Span): Event[] {
  const from = firstPast(events, ({ id }) => id > span.id);
  const to = firstPast(events, ({ at }) => at > (span.end ?? Infinity));
  return events.slice(Math.max(from, to - 20), to);
}
