import type { Trace } from '../trace/trace';
import type { Candidate } from './candidates';
import { testLines } from './place';
import type { Problem } from './problems';

/** Why an edit was dropped. */
export interface Rejection {
  candidate: Candidate;
  /** It completes a sentence that ends in "because". */
  why: string;
  /** The message of the test, the linter or the compiler. */
  error?: string;
  /** Why the test failed, as far as its run shows. */
  explanation?: string;
  /** What to avoid in the next edit: the same way of waiting, or a wait that comes before one of the test's checks. */
  avoid?: 'kind' | 'early wait';
}

/** A problem, a failure or a race to fix in one test. */
export interface Goal {
  /** The test's run without edits. */
  trace: Trace;
  /** Absent for a failure or a race. */
  problem?: Problem;
  /** The schedule that exposes the race. */
  schedule?: string;
  candidates: Candidate[];
  /** The edit that is being tried, or that has passed every run so far. */
  edit?: Candidate;
  /** The schedules under which the edit still has to run. An empty one means normal timing. */
  checks: string[];
  rejections: Rejection[];
  whyNoEdit?: string;
  /** The edits that are set aside for as long as they would hide a check that cannot fail. */
  hiding?: Candidate[];
  /** The edit that made the test's check count, after which that check failed. */
  revealed?: Rejection;
}

export const idOf = ({ trace }: Goal): string => trace.story.id;

const linesByFile = new WeakMap<Trace, Map<string, Set<number>>>();

/** Whether a test runs the function that an edit changes. */
export function passesThrough(trace: Trace, { file, scope }: Candidate): boolean {
  if (!linesByFile.has(trace)) {
    const lines = new Map<string, Set<number>>();
    for (const source of testLines(trace))
      lines.set(source.file, (lines.get(source.file) ?? new Set()).add(source.line));
    linesByFile.set(trace, lines);
  }
  const { start, end } = scope.loc!;
  return [...(linesByFile.get(trace)!.get(file.name) ?? [])].some((line) => start.line <= line && line <= end.line);
}
