import type { EventKind, EventOf, TraceEvent } from '../../trace/events';
import { hostOf, type Host } from '../../trace/host';
import type { Trace } from '../../trace/trace';

/** See `OtherTests`. */
interface OtherTestsView {
  atOnce: ReadonlySet<string>;
  staying: ReadonlySet<string>;
  later: ReadonlyMap<string, ReadonlySet<string>>;
  setsState: ReadonlyMap<string, boolean>;
  around: ReadonlySet<string>;
  unneeded: ReadonlySet<string>;
  placeholders: { areShown(trace: Trace, after: number, work: readonly string[]): boolean };
}

/** A trace with lookup tables, which keep every rule's running time linear in the trace's length. */
export interface TraceIndex {
  readonly trace: Trace;
  readonly host: Host;
  /** When the play function returned or threw. Absent when there is none. */
  readonly playEnd: number | undefined;
  readonly playThrew: boolean;
  /** Whether a text on screen is the same in every run. Absent unless the caller can read the project's source. */
  readonly isStableText?: (text: string) => boolean;
  /** What the other tests of the file have shown. Absent for a story, and until the file has ended. */
  readonly others?: OtherTestsView;
  of<Kind extends EventKind>(kind: Kind): readonly EventOf<Kind>[];
  /** The event with this id, if it is of this kind. */
  get<Kind extends EventKind>(kind: Kind, id: number | undefined): EventOf<Kind> | undefined;
  causeOf(event: TraceEvent): TraceEvent | undefined;
  mountOf(instance: number | undefined): EventOf<'mount'> | undefined;
  unmountOf(instance: number | undefined): EventOf<'unmount'> | undefined;
}

/** Groups the items by key, and keeps their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function indexTrace(trace: Trace): TraceIndex {
  const byId: (TraceEvent | undefined)[] = [];
  for (const event of trace.events) byId[event.id] = event;
  const byKind = groupBy(trace.events, ({ kind }) => kind);
  const of = <Kind extends EventKind>(kind: Kind) => (byKind.get(kind) ?? []) as EventOf<Kind>[];
  const mounts = new Map<number | undefined, EventOf<'mount'>>(of('mount').map((event) => [event.instance, event]));
  const unmounts = new Map<number | undefined, EventOf<'unmount'>>(
    of('unmount').map((event) => [event.instance, event]),
  );
  return {
    trace,
    host: hostOf(trace),
    playEnd: of('phase').findLast(({ name }) => name === 'playing')?.end,
    playThrew: of('error').some(({ type }) => type === 'play'),
    of,
    get<Kind extends EventKind>(kind: Kind, id: number | undefined) {
      const event = id === undefined ? undefined : byId[id];
      return event?.kind === kind ? (event as EventOf<Kind>) : undefined;
    },
    causeOf: ({ id, cause }) => (cause !== undefined && cause < id ? byId[cause] : undefined),
    mountOf: (instance) => mounts.get(instance),
    unmountOf: (instance) => unmounts.get(instance),
  };
}

/** Caches a computation for each trace, however many rules use it. */
export function perTrace<Value>(compute: (index: TraceIndex) => Value): (index: TraceIndex) => Value {
  const values = new WeakMap<TraceIndex, Value>();
  return (index) => {
    if (!values.has(index)) values.set(index, compute(index));
    return values.get(index)!;
  };
}
