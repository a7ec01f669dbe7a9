import { causeLine } from '../../diagnose/analysis/cause-line';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import { describeEvent } from '../../trace/describe';
import type { EventOf, Source, TraceEvent } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { isProblem, type Verdict } from '../../trace/verdict';

/** One line of a run, in the order of time. */
export interface Row {
  kind: 'step' | 'update' | 'dropped' | 'error' | 'end' | 'library';
  at: number;
  text: string;
  component?: string;
  verdict?: Verdict;
  /** What an update set its state to. */
  value?: string;
  cause?: string;
  source?: Source;
  error?: string;
}

/** Rows that came `times` times in a row, give or take their values. It holds those of the first time. */
export interface Repeat {
  rows: Row[];
  times: number;
  /** The last row of the last time. */
  last: Row;
}

/** The most rows that are recognised as one round of a loop. */
const LONGEST_ROUND = 8;
const MAX_NAMED = 4;

/** A run's steps, updates and errors, and the end of its test. */
export const rowsOf = (trace: Trace): Row[] => trace.events.flatMap(rowMaker(trace));

/** The same, with one row for each stretch of harmless updates in libraries' components. */
export function foldedRows(trace: Trace): Row[] {
  const found = new Set(trace.findings.flatMap(({ events }) => events));
  for (const id of trace.explanation?.events ?? []) found.add(id);
  const rowOf = rowMaker(trace);
  const rows: Row[] = [];
  let stretch: EventOf<'update'>[] = [];
  function endStretch(): void {
    const names = [...new Set(stretch.map(({ component }) => component))];
    const packages = [...new Set(stretch.map((update) => update.package))].join(', ');
    const text = `${stretch.length} harmless updates in ${packages}: ${names.slice(0, MAX_NAMED).join(', ')}${names.length > MAX_NAMED ? ', …' : ''}`;
    rows.push(
      ...(stretch.length > 1 ? [{ kind: 'library', at: stretch[0]!.at, text } as const] : stretch.flatMap(rowOf)),
    );
    stretch = [];
  }
  for (const event of trace.events) {
    const isHarmless = event.kind === 'update' && event.package && !isProblem(event.verdict) && !found.has(event.id);
    const own = isHarmless ? [] : rowOf(event);
    if (isHarmless) stretch.push(event);
    else if (own.length > 0) endStretch();
    rows.push(...own);
  }
  endStretch();
  return rows;
}

function rowMaker(trace: Trace): (event: TraceEvent) => Row[] {
  const index = indexTrace(trace);
  const change = (event: EventOf<'update' | 'dropped'>): Partial<Row> => ({
    component: event.component,
    value: event.after,
    cause: causeLine(index, index.causeOf(event)),
    source: event.source,
  });
  const hasPlay = trace.events.some((event) => event.kind === 'phase' && event.name === 'playing');
  return (event) => {
    const { kind, at } = event;
    if (kind === 'update') return [{ kind, at, text: describeEvent(event), verdict: event.verdict, ...change(event) }];
    if (kind === 'dropped') return [{ kind, at, text: describeEvent(event), ...change(event) }];
    if (kind === 'step') return [{ kind, at, text: event.label, source: event.source, error: event.error }];
    if (kind === 'error') return [{ kind, at, text: event.message.trim().split('\n', 1)[0]! }];
    if (kind !== 'phase' || event.name !== 'settling' || !hasPlay) return [];
    return [{ kind: 'end', at, text: trace.runner ? 'the test ended' : 'the play function ended' }];
  };
}

/** Folds a row, or a round of rows, that repeats. Rows with different verdicts or lines are never folded. */
export function foldRepeats(rows: readonly Row[]): Repeat[] {
  const keys = rows.map(({ kind, text, verdict, source, error }) =>
    JSON.stringify([kind, text, verdict, source, error]),
  );
  const repeats: Repeat[] = [];
  for (let start = 0; start < rows.length;) {
    let best = { length: 1, times: 1 };
    for (let length = 1; length <= LONGEST_ROUND; length++) {
      let end = start + length;
      while (end < rows.length && keys[end] === keys[end - length]) end++;
      const times = Math.floor((end - start) / length);
      // Two repeats are easier to read in full than collapsed.
      if (times > 2 && times * length > best.times * best.length) best = { length, times };
    }
    const next = start + best.length * best.times;
    repeats.push({ rows: rows.slice(start, start + best.length), times: best.times, last: rows[next - 1]! });
    start = next;
  }
  return repeats;
}
