// Playwright takes longer to carry a large trace out of the page than the addon took to record it. Most of an event is
// the same as in the last one of its kind, so only the rest is sent.
import type { TraceEvent } from '../../addon/trace/events';

type Fields = Record<string, unknown>;

/** The fields that differ from those of the last event of this kind. One that is gone is `null`. */
type Delta = Fields & Pick<TraceEvent, 'kind'>;

/** Runs in the page, as text, so it can use nothing outside itself. */
export function toDeltas(events: readonly TraceEvent[]): Delta[] {
  const last = new Map<string, Fields>();
  return events.map((event) => {
    const fields: Fields = event;
    const earlier = last.get(event.kind) ?? {};
    const delta: Delta = { kind: event.kind };
    for (const key in fields) if (fields[key] !== earlier[key]) delta[key] = fields[key] ?? null;
    for (const key in earlier) if (fields[key] === undefined && earlier[key] !== undefined) delta[key] = null;
    last.set(event.kind, fields);
    return delta;
  });
}

export function fromDeltas(deltas: readonly Delta[]): TraceEvent[] {
  const last = new Map<string, Fields>();
  return deltas.map((delta) => {
    const fields = { ...last.get(delta.kind) };
    for (const key in delta) fields[key] = delta[key] ?? undefined;
    last.set(delta.kind, fields);
    return fields as TraceEvent;
  });
}
