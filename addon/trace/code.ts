import type { EventOf, Source, TraceEvent } from './events';
import { hostOf } from './host';
import { MASK } from './mask';
import { causeChain, eventById } from './queries';
import type { Trace } from './trace';

/** A file's lines by their numbers, from 1. It need not have them all. */
export type Lines = Readonly<Record<number, string>>;

/** The lines of each file, or nothing for one that cannot be had. */
export type LinesOf = (file: string) => Lines | undefined;

/** How many lines are shown above and below one. */
const AROUND = 2;
/** A generated file can have megabytes on one line. */
const LONGEST_LINE = 300;

export const numberLines = (text: string): Lines =>
  Object.fromEntries(text.split(/\r\n?|\n/).map((line, index) => [index + 1, line]));

/** A line and its neighbours, each with its number. Empty when the file has no such line. */
export function linesAround(lines: Lines | undefined, line: number): [number, string][] {
  if (lines?.[line] === undefined) return [];
  return Array.from({ length: 2 * AROUND + 1 }, (_, offset) => line - AROUND + offset).flatMap((number) =>
    typeof lines[number] === 'string' ? [[number, lines[number].slice(0, LONGEST_LINE)] as [number, string]] : [],
  );
}

/** The lines that a trace itself holds. */
export const linesIn =
  ({ sources }: Trace): LinesOf =>
  (file) =>
    sources && Object.hasOwn(sources, file) ? sources[file] : undefined;

const sourceOf = (event: TraceEvent): Source | undefined => ('source' in event ? event.source : undefined);
/** An event's line in its component, which for an update may lie further out than the call of the setter. */
const ownLineOf = (event: TraceEvent): Source | undefined =>
  (event.kind === 'update' && event.ownCaller) || sourceOf(event);
const callerOf = (event: TraceEvent): Source | undefined => ('calledFrom' in event ? event.calledFrom : undefined);

const placesIn = (event: TraceEvent): (Source | undefined)[] => [sourceOf(event), ownLineOf(event), callerOf(event)];

/** The files that a trace names. For a test, those include its own and those of the earlier tests that it blames. */
export function filesOf(trace: Trace): Set<string> {
  const { story, events, findings } = trace;
  const places = [...events.flatMap(placesIn), ...findings.map(({ source }) => source)];
  const stories = [story, ...events.flatMap((event) => (event.kind === 'leak' ? event.story : []))];
  return new Set([
    ...places.flatMap((place) => place?.file ?? []),
    ...(hostOf(trace).titleIsFile ? stories.map(({ title }) => title) : []),
  ]);
}

const isLocatedStep = (event: TraceEvent | undefined): event is EventOf<'step'> =>
  event?.kind === 'step' && event.source !== undefined;

/** The step of the test that caused an event, else the one that waited for it, else the last one before it. */
function stepOf(trace: Trace, event: TraceEvent): EventOf<'step'> | undefined {
  const cause = causeChain(trace, event, 50).findLast(isLocatedStep);
  if (cause || (event.kind === 'update' && event.verdict === 'free')) return cause;
  const wait = event.kind === 'update' ? eventById(trace, event.wait) : undefined;
  return isLocatedStep(wait)
    ? wait
    : trace.events.findLast((other): other is EventOf<'step'> => other.id < event.id && isLocatedStep(other));
}

/** An event's line, and the test's line that goes with it if that is another. A finding may name its own `source`. */
export function placesOf(
  trace: Trace,
  event: TraceEvent,
  source = ownLineOf(event),
): { source?: Source; test?: Source } {
  const step = stepOf(trace, event);
  const others = [step && (step.calledFrom ?? step.source), ownLineOf(event)];
  const [test, own] = others.map((other) =>
    other?.file === source?.file && other?.line === source?.line ? undefined : other,
  );
  // A finding that points at the test has the component's line to go with it.
  return !test && own ? { source: own, test: source } : { source, test };
}

const QUOTED = /(['"`])(?:\\.|(?!\1).)+\1/g;

/** The lines around every place that a trace names. On a line where a step had a secret, strings are masked. */
export function excerptsOf(trace: Trace, linesOf: LinesOf): NonNullable<Trace['sources']> {
  const files = new Map<string, Record<number, string>>();
  const places = trace.events.flatMap(placesIn);
  const distinct = new Map(
    [...places, ...trace.findings.map(({ source }) => source)].map((place) => [`${place?.line} ${place?.file}`, place]),
  );
  for (const place of distinct.values()) {
    const around = place ? linesAround(linesOf(place.file), place.line) : [];
    if (around.length > 0)
      files.set(place!.file, Object.assign(files.get(place!.file) ?? {}, Object.fromEntries(around)));
  }
  for (const step of trace.events) {
    if (step.kind !== 'step' || !step.label.includes(MASK)) continue;
    for (const place of [step.source, step.calledFrom]) {
      const lines = place && files.get(place.file);
      // A formatter may have put the argument on a line of its own.
      for (const [number, text] of place ? linesAround(lines, place.line) : [])
        if (number >= place!.line) lines![number] = text.replace(QUOTED, `$1${MASK}$1`);
    }
  }
  return Object.fromEntries(files);
}
