// Playwright takes longer to transfer a large trace out of the page than the addon took to record it. Most of an
// event's fields equal those of the previous event of the same kind, so we send only the differences.
import type { TraceEvent } from '../../../trace/events';

/**
 * An event's kind, followed by the index and value of each field that differs from the previous event of that kind. If
 * the two events have different fields, the field names replace the kind and all values follow. JSON turns `undefined`
 * into `null`.
 */
export type Delta = [kindOrNames: string | string[], ...changes: unknown[]];

/** This function is sent to the page as text, so it cannot use anything outside its own body. */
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
