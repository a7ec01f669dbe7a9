// A run with edits reports the lines of the edited files. We plan and judge in the lines of the user's own files.
import { diffLines } from 'diff';
import { withLines } from '../trace/code';
import type { Source } from '../trace/events';
import type { Trace } from '../trace/trace';

/** A line of the original file. An added line maps to the line before it. */
export interface OriginalLine {
  line: number;
  isEdited?: true;
}

type LineMap = (line: number) => OriginalLine;

const wordsOf = (line: string): string[] => line.match(/[\w$]+/g) ?? [];

export function lineMapOf(original: string, edited: string): LineMap {
  const lines: OriginalLine[] = [];
  let passed = 0;
  let removed: string[] = [];
  for (const part of diffLines(original, edited, { ignoreWhitespace: true })) {
    const own = part.value.split('\n').slice(0, part.count);
    for (const text of part.removed ? [] : own) {
      const shared = removed.map((other) => wordsOf(other).filter((word) => wordsOf(text).includes(word)).length);
      const replaced = removed.length > 0 ? shared.lastIndexOf(Math.max(...shared)) + 1 - removed.length : 0;
      lines.push(part.added ? { line: Math.max(1, passed + replaced), isEdited: true } : { line: ++passed });
    }
    if (part.removed) passed += part.count;
    removed = part.removed ? own : [];
  }
  return (line) => lines[line - 1] ?? { line };
}

const unmoved = new WeakMap<Trace, Trace>();

/** A result of `inOriginalLines` in the lines of the edited files again. */
export const asItRan = (trace: Trace): Trace => unmoved.get(trace) ?? trace;

/** `maps` are by file name. */
export function inOriginalLines(trace: Trace, maps: ReadonlyMap<string, LineMap>): Trace {
  const move = (source: Source): Source => ({ ...source, ...maps.get(source.file)?.(source.line) });
  const moved = {
    ...trace,
    events: trace.events.map((event) => withLines(event, move)),
    findings: trace.findings.map((one) => (one.source ? { ...one, source: move(one.source) } : one)),
  };
  unmoved.set(moved, trace);
  return moved;
}

/** The other direction: where each line of the original file is in the edited one. */
export function editedLines(original: string, edited: string): (line: number) => number {
  const back = lineMapOf(original, edited);
  const lines = new Map<number, number>();
  for (let line = edited.split('\n').length; line > 0; line--) lines.set(back(line).line, line);
  // A line that an edit has removed is now where the one before it is.
  return (line) => {
    while (line > 1 && !lines.has(line)) line--;
    return lines.get(line) ?? 1;
  };
}
