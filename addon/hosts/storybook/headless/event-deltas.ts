// Playwright takes longer to carry a large trace out of the page than the addon took to record it. Most of an event is
// the same as in the last one of its kind, so only the rest is sent.
import type { TraceEvent } from '../../../trace/events';

/**
 * An event's kind, then the place and the value of each field that differs from the last event of that kind. Where that
 * one had other fields, their names come in place of the kind, and all values follow. JSON turns `undefined` into `null`.
 */
export type Delta = [kindOrNames: string | string[], ...changes: unknown[]];

/** Runs in the page, as text, so it can use nothing outside itself. */
export function toDeltas(events: readonly TraceEvent[]): Delta[] {
  const last = new Map<string, { names: string[]; values: unknown[] }>();
  return events.map((event) => {
    const names = Object.keys(event);
    const values = Object.values(event);
    const earlier = last.get(event.kind);
    const isAlike = earlier?.names.length === names.length && earlier.names.every((name, at) => name === names[at]);
    const delta: Delta = [isAlike ? event.kind : names];
    for (let at = 0; at < values.length; at++)
      if (values[at] !== (isAlike ? earlier.values[at] : undefined)) delta.push(at, values[at]);
    last.set(event.kind, { names, values });
    return delta;
  });
}

export function fromDeltas(deltas: readonly Delta[]): TraceEvent[] {
  const last = new Map<unknown, { names: string[]; fields: Record<string, unknown> }>();
  return deltas.map((delta) => {
    const [head] = delta;
    const known = typeof head === 'string' ? last.get(head)! : { names: head, fields: {} };
    const fields: Record<string, unknown> = (known.fields = { ...known.fields });
    for (let at = 1; at < delta.length; at += 2) fields[known.names[delta[at] as number]!] = delta[at + 1] ?? undefined;
    last.set(fields.kind, known);
    return fields as TraceEvent;
  });
}
