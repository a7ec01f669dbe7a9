import type { TraceEvent } from './events';
import type { Trace } from './trace';

/** What changed in a live trace. The first patch of a run holds all of it. */
export interface TracePatch {
  /** Differs for each run of a story. */
  run: string;
  head: Omit<Trace, 'events'>;
  /** New and changed events. */
  events: TraceEvent[];
}

export interface LiveTrace {
  run: string;
  trace: Trace;
}

export function applyPatch(live: LiveTrace | undefined, { run, head, events }: TracePatch): LiveTrace {
  const earlier = live?.run === run ? live.trace.events : [];
  const changed = new Map(events.map((event) => [event.id, event]));
  const merged = earlier.filter(({ id }) => !changed.has(id)).concat([...changed.values()]);
  return { run, trace: { ...head, events: merged.sort((a, b) => a.id - b.id) } };
}
