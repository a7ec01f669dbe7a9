import type { EventKind, TraceEvent } from '../../trace/events';
import { isProblem } from '../../trace/verdict';
import type { Axis } from './axis';
import { bisect } from './bisect';

/** In pixels. */
export const ROW_HEIGHT = 20;
/** Further overlapping events share the last row, so that one busy lane does not push the others out of view. */
const MAX_ROWS_PER_LANE = 5;

/** One line of a lane. Its arrays are parallel, and sorted by time. */
export interface Row {
  lane: string;
  isComponent: boolean;
  /** True for the first row of a lane, which shows the lane's name. */
  first: boolean;
  events: TraceEvent[];
  starts: number[];
  ends: number[];
  /** For each event, the latest end of any event up to and including it. */
  furthest: number[];
  /** The indexes of the events that must stay visible when several share a mark. */
  problems: number[];
}

export interface Rows {
  list: Row[];
  /** By event id. */
  places: Map<number, { row: number; start: number; end: number }>;
  /** The names of the collapsed lanes. */
  folded: string[];
}

/** The lanes below the component lanes, in order. */
const LANES: Partial<Record<EventKind, string>> = {
  error: 'Errors',
  leak: 'Earlier story',
  step: 'Play',
  request: 'Network',
  timer: 'Timers',
  task: 'Browser',
  input: 'Input',
  act: 'act',
  commit: 'Commits',
  phase: 'Story',
};

/** The kinds of event whose lanes can be collapsed. */
export const COLLAPSIBLE_KINDS: readonly EventKind[] = ['timer', 'task', 'input', 'act', 'commit', 'phase'];

const TEST_LANES: Record<string, string> = {
  Story: 'Test',
  Play: 'Steps',
  Browser: 'Other work',
  'Earlier story': 'Earlier test',
};

export const isSpan = ({ kind }: TraceEvent): boolean =>
  kind === 'phase' || kind === 'step' || kind === 'act' || kind === 'request' || kind === 'timer' || kind === 'task';

export function isTrouble(event: TraceEvent): boolean {
  if (event.kind === 'update') return isProblem(event.verdict);
  if (event.kind === 'step') return event.error !== undefined;
  if (event.kind === 'act') return Boolean(event.misuse?.length);
  if (event.kind === 'request') return event.outcome === 'failed' || (event.status ?? 0) >= 400;
  return event.kind === 'error' || event.kind === 'leak' || event.kind === 'dropped';
}

function pack(lane: string, isComponent: boolean, events: TraceEvent[], axis: Axis): Row[] {
  const rows: Row[] = [];
  for (const event of events.sort((a, b) => a.at - b.at)) {
    const start = axis.position(event.at);
    const until = 'end' in event && event.end !== undefined ? axis.position(event.end) : axis.length;
    const end = isSpan(event) ? Math.max(start, until) : start;
    let row = rows.find(({ furthest }) => furthest.at(-1)! <= start + 0.2) ?? rows[MAX_ROWS_PER_LANE - 1];
    if (!row) {
      row = {
        lane,
        isComponent,
        first: rows.length === 0,
        events: [],
        starts: [],
        ends: [],
        furthest: [],
        problems: [],
      };
      rows.push(row);
    }
    if (isTrouble(event)) row.problems.push(row.events.length);
    row.events.push(event);
    row.starts.push(start);
    row.ends.push(end);
    row.furthest.push(Math.max(end, row.furthest.at(-1) ?? end));
  }
  return rows;
}

interface Layout {
  /** The kinds of event whose lanes are left out. */
  folded?: readonly EventKind[];
  /** The ids of the events that findings are about, in the order of the findings. */
  found?: readonly number[];
}

/**
 * Groups events by component. Components with findings come first, then those with a problem, and React's root last.
 */
function componentLanes(events: readonly TraceEvent[], found: readonly number[]): [string, TraceEvent[]][] {
  const ranks = new Map(found.map((id, rank) => [id, rank] as const).reverse());
  const lanes = new Map<string, { own: TraceEvent[]; rank: number }>();
  for (const event of events) {
    if (event.kind !== 'update' && event.kind !== 'dropped' && event.kind !== 'effect') continue;
    const standing = isTrouble(event)
      ? 0
      : event.kind === 'effect'
        ? 2
        : event.kind === 'update' && event.type === 'root'
          ? 3
          : 1;
    const rank = ranks.get(event.id) ?? found.length + standing;
    const lane = lanes.get(event.component);
    if (lane) lane.rank = Math.min(lane.rank, rank);
    else lanes.set(event.component, { own: [], rank });
  }
  for (const event of events) {
    if (!LANES[event.kind]) lanes.get((event as { component: string }).component)?.own.push(event);
  }
  return [...lanes].sort(([, a], [, b]) => a.rank - b.rank).map(([name, { own }]) => [name, own]);
}

/** Sorts events into lanes. A component gets a lane only if it updated or started work, and not just for mounting. */
export function buildRows(events: readonly TraceEvent[], axis: Axis, { folded = [], found = [] }: Layout = {}): Rows {
  const isTest = events.some((event) => event.kind === 'phase' && event.label !== undefined);
  const rows: Rows = {
    list: componentLanes(events, found).flatMap(([name, own]) => pack(name, true, own, axis)),
    places: new Map(),
    folded: [],
  };
  for (const [kind, lane] of Object.entries(LANES) as [EventKind, string][]) {
    const name = (isTest && TEST_LANES[lane]) || lane;
    const own = events.filter((event) => event.kind === kind);
    if (!folded.includes(kind)) rows.list.push(...pack(name, false, own, axis));
    else if (own.length > 0) rows.folded.push(name);
  }
  for (const [row, { events, starts, ends }] of rows.list.entries()) {
    events.forEach(({ id }, place) => rows.places.set(id, { row, start: starts[place]!, end: ends[place]! }));
  }
  return rows;
}

/** What is drawn for one event, or for several that fall on the same pixels. */
export interface Mark {
  event: TraceEvent;
  start: number;
  end: number;
  /** The indexes in the row of the events that this mark represents, from `first` inclusive to `next` exclusive. */
  first: number;
  next: number;
}

/** A shared mark prefers to show an update. Only this many events are searched, so drawing time stays constant. */
const LOOK_AHEAD = 8;

/** A row's marks between two positions, at most one for each `bin`. The cost does not grow with the row. */
export function marksOf(row: Row, from: number, to: number, bin: number): Mark[] {
  const marks: Mark[] = [];
  // Bins lie on a fixed grid, so that marks do not regroup while the view pans.
  const endOfBin = (position: number) => (Math.floor(position / bin) + 1) * bin;
  for (let first = bisect(row.furthest, from - bin); first < row.events.length && row.starts[first]! <= to;) {
    const start = row.starts[first]!;
    const next = bisect(row.starts, endOfBin(Math.max(start, from - bin)), first + 1);
    let shown = row.problems[bisect(row.problems, first)] ?? next;
    if (shown >= next) {
      shown = next - 1;
      for (let place = Math.min(next, first + LOOK_AHEAD) - 1; place >= first; place--) {
        if (row.events[place]!.kind === 'update') shown = place;
      }
    }
    const furthest = row.furthest[next - 1]!;
    const event = row.events[shown]!;
    const end = isSpan(event) && furthest > (row.furthest[first - 1] ?? -Infinity) ? furthest : row.ends[shown]!;
    marks.push({ event, start: isSpan(event) ? start : end, end, first, next });
    first = next;
  }
  return marks;
}
