import type { TraceEvent } from './events';
import type { Snapshots } from './snapshot';
import type { Trace } from './trace';

/** What changed in a live trace. The first patch of a run contains the whole trace. */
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
  // Keep the same array, because the views rebuild their index for each new array of events.
  if (events.length === 0) return { run, trace: { ...head, events: earlier } };
  const changed = new Map(events.map((event) => [event.id, event]));
  const merged = earlier.filter(({ id }) => !changed.has(id)).concat([...changed.values()]);
  return { run, trace: { ...head, events: merged.sort((a, b) => a.id - b.id) } };
}

export interface LiveSnapshots {
  run: string;
  snapshots: Snapshots;
}

/** All frames of a live trace, with the nodes and sheets that come after those already sent. */
export interface SnapshotPatch extends LiveSnapshots {
  /** How many nodes and sheets from earlier patches are still valid. */
  kept: { nodes: number; sheets: number };
}

/** Returns undefined if the patch depends on an earlier patch that never arrived. */
export function applySnapshotPatch(live: LiveSnapshots | undefined, patch: SnapshotPatch): LiveSnapshots | undefined {
  const { run, kept, snapshots } = patch;
  const { nodes, sheets } = live?.run === run ? live.snapshots : { nodes: [], sheets: [] };
  if (nodes.length < kept.nodes || sheets.length < kept.sheets) return undefined;
  return {
    run,
    snapshots: {
      ...snapshots,
      nodes: [...nodes.slice(0, kept.nodes), ...snapshots.nodes],
      sheets: [...sheets.slice(0, kept.sheets), ...snapshots.sheets],
    },
  };
}
