import type { EventKind, TraceEvent } from '../../trace/events';
import { isProblem } from '../../trace/verdict';
import type { Axis } from './axis';
import { bisect } from './bisect';

export const ROW_HEIGHT = 20;
const MAX_ROWS_A_LANE = 5;

/** One line of a lane. Its lists run in step, in the order of time. */
export interface Row {
  lane: string;
  isComponent: boolean;
  /** The first of its lane, which bears the name. */
  first: boolean;
  events: TraceEvent[];
  starts: number[];
  ends: number[];
  /** The furthest that any event up to this one reaches. */
  furthest: number[];
  /** The places of the events that a crowd must not hide. */
  problems: number[];
}

export interface Rows {
  list: Row[];
  /** By event id. */
  places: Map<number, { row: number; start: number; end: number }>;
}

const LANES: Partial<Record<EventKind, string>> = {
  phase: 'Story',
  step: 'Play',
  act: 'act',
  input: 'Input',
  request: 'Network',
  timer: 'Timers',
  task: 'Browser',
  error: 'Errors',
  leak: 'Earlier story',
  commit: 'Commits',
};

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
    let row = rows.find(({ furthest }) => furthest.at(-1)! <= start + 0.2) ?? rows[MAX_ROWS_A_LANE - 1];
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

/** Sorts events into lanes. A component has one only if it updated or started work; mounting is not enough. */
export function buildRows(events: readonly TraceEvent[], axis: Axis): Rows {
  const isTest = events.some((event) => event.kind === 'phase' && event.label !== undefined);
  const fixed = new Map(Object.values(LANES).map((lane) => [lane, [] as TraceEvent[]]));
  const components = new Map<string, TraceEvent[]>();
  for (const event of events) {
    const own = event.kind === 'update' || event.kind === 'dropped' || event.kind === 'effect';
    if (own && !components.has(event.component)) components.set(event.component, []);
  }
  for (const event of events) {
    const lane = LANES[event.kind];
    (lane ? fixed.get(lane) : components.get((event as { component: string }).component))?.push(event);
  }

  const packAll = (lanes: [string, TraceEvent[]][], isComponent: boolean) =>
    lanes.flatMap(([lane, own]) => pack((isTest && !isComponent && TEST_LANES[lane]) || lane, isComponent, own, axis));
  const others = [...fixed];
  const commits = others.splice(-1);
  const list = [...packAll(others, false), ...packAll([...components], true), ...packAll(commits, false)];

  const places: Rows['places'] = new Map();
  for (const [row, { events, starts, ends }] of list.entries()) {
    events.forEach(({ id }, place) => places.set(id, { row, start: starts[place]!, end: ends[place]! }));
  }
  return { list, places };
}

/** What is drawn for one event, or for several that fall on the same pixels. */
export interface Mark {
  event: TraceEvent;
  start: number;
  end: number;
  /** The places in the row of the events that it stands for: from `first` up to, but without, `next`. */
  first: number;
  next: number;
}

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
