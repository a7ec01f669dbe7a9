import type { EventOf, Source, TraceEvent } from './events';
import { hostOf } from './host';
import { MASK } from './mask';
import { causeChain, eventById } from './queries';
import type { Trace } from './trace';

/** A file's lines by number, starting at 1. Some lines may be missing. */
export type Lines = Readonly<Record<number, string>>;

/** Returns a file's lines, or undefined if the file is unavailable. */
export type LinesOf = (file: string) => Lines | undefined;

/** How many lines of context are shown above and below a line. */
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

/** Reads lines from the excerpts that are stored in the trace. */
export const linesIn =
  ({ sources }: Trace): LinesOf =>
  (file) =>
    sources && Object.hasOwn(sources, file) ? sources[file] : undefined;

export const isSameLine = (a: Source | undefined, b: Source | undefined): boolean =>
  a?.file === b?.file && a?.line === b?.line;

const sourceOf = (event: TraceEvent): Source | undefined => ('source' in event ? event.source : undefined);
/** An event's line in its component. For an update, that may be a caller of the code that calls the setter. */
const ownLineOf = (event: TraceEvent): Source | undefined =>
  (event.kind === 'update' && event.ownCaller) || sourceOf(event);
const callerOf = (event: TraceEvent): Source | undefined => ('calledFrom' in event ? event.calledFrom : undefined);

const placesIn = (event: TraceEvent): (Source | undefined)[] => [sourceOf(event), ownLineOf(event), callerOf(event)];

/** The lines that led to a call, from the test's own line to the line in the innermost helper. */
export const callChain = (call: { source?: Source; calledFrom?: Source; via?: Source[] } | undefined): Source[] =>
  [call?.calledFrom, ...(call?.via ?? []), call?.source].filter((line) => line !== undefined);

/** A copy of the event in which `move` has replaced every source line. */
export const withLines = (event: TraceEvent, move: (line: Source) => Source): TraceEvent => ({
  ...event,
  ...('source' in event && event.source && { source: move(event.source) }),
  ...('calledFrom' in event && event.calledFrom && { calledFrom: move(event.calledFrom) }),
  ...('via' in event && event.via && { via: event.via.map(move) }),
  ...('ownCaller' in event && event.ownCaller && { ownCaller: move(event.ownCaller) }),
});

/**
 * The files that a trace names. For a test, these include its own file and the files of earlier tests that it blames.
 */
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

/** The test step that caused an event, or else the step that waited for it, or else the last step before it. */
function stepOf(trace: Trace, event: TraceEvent): EventOf<'step'> | undefined {
  const cause = causeChain(trace, event, 50).findLast(isLocatedStep);
  if (cause || (event.kind === 'update' && event.verdict === 'free')) return cause;
  const wait = event.kind === 'update' ? eventById(trace, event.wait) : undefined;
  return isLocatedStep(wait)
    ? wait
    : trace.events.findLast((other): other is EventOf<'step'> => other.id < event.id && isLocatedStep(other));
}

/** Returns an event's line, and the related line in the test if that differs. A finding may pass its own `source`. */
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
  // If the finding points at the test, pair it with the component's line.
  return !test && own ? { source: own, test: source } : { source, test };
}

const QUOTED = /(['"`])(?:\\.|(?!\1).)+\1/g;

/** The lines around every source location in a trace. Strings are masked on a line where a step used a secret. */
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
