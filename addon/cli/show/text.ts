import wrapAnsi from 'wrap-ansi';
import { printable } from '../../diagnose/format';
import { placesOf, type LinesOf } from '../../trace/code';
import { formatMs, formatSource } from '../../trace/describe';
import { eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { VERDICTS, type Verdict } from '../../trace/verdict';
import { entriesOf, type Entry } from '../../ui/finding-entries';
import { statusOf } from '../../ui/status';
import { codeFrame } from '../../store/code-frame';
import { inert } from '../report/terminal';
import { counted, storyName } from '../../ui/report/wording';
import { foldRepeats, foldedRows, type Repeat, type Row } from './timeline';

export interface Terminal {
  columns: number;
  hasColors: boolean;
}

const CODES = { bold: 1, dim: 2, error: 31, good: 32, warn: 33, blue: 34, plain: 0 };
type Style = keyof typeof CODES;

const VERDICT_STYLES: Record<Verdict, Style> = {
  act: 'good',
  awaited: 'blue',
  free: 'dim',
  unguarded: 'warn',
  late: 'error',
};

/** A heading in a column of its own, and text that wraps beside it. All of it is escaped as it is laid out. */
interface Line {
  head: string;
  text: string;
  style?: Style;
}

function layOut({ head, text, style = 'plain' }: Line, { columns, hasColors }: Terminal): string[] {
  const paint = (part: string): string =>
    hasColors && CODES[style] && part.trim() ? `\x1b[${CODES[style]}m${part}\x1b[0m` : part;
  // A line that comes to begin with `::` takes one more column to be harmless.
  const wrap = (part: string, width: number): string[] =>
    wrapAnsi(part, width, { hard: true, trim: false }).split('\n');
  const [lead, body] = [inert(printable(head)), inert(printable(text))];
  if (lead === '') return wrap(body, columns - 1).map((part) => paint(inert(part.trimEnd())));
  // Where the heading leaves too little room, the text goes below it.
  if (lead.length > columns / 2) {
    const above = lead.trim() ? layOut({ head: '', text: head.trim(), style }, { columns, hasColors }) : [];
    return [...above, ...layOut({ head: '  ', text }, { columns, hasColors })];
  }
  return wrap(body, columns - lead.length - 1).map((part, place) =>
    (place === 0 ? paint(lead) + inert(part) : ' '.repeat(lead.length) + inert(part.trimStart())).trimEnd(),
  );
}

const BLANK: Line = { head: '', text: '' };

function framesOf(trace: Trace, { events, finding }: Entry, linesOf: LinesOf): Line[] {
  const event = eventById(trace, events?.[0]);
  const { source, test } = event
    ? placesOf(trace, event, finding?.source)
    : { source: finding?.source, test: undefined };
  return [source, test]
    .flatMap((place) => codeFrame(linesOf, place))
    .map((line) => {
      const [, head = '', text = line] = /^( {2}[> ] +\d+ \| ?)(.*)$/.exec(line) ?? [];
      return { head, text, style: head.includes('>') ? 'error' : 'dim' };
    });
}

function entryLines(trace: Trace, entry: Entry, linesOf: LinesOf): Line[] {
  const { tone, title, text, note, cause, fix } = entry;
  return [
    BLANK,
    { head: `${title}  `, text: note ? `${text} (${note})` : text, style: tone === 'plain' ? 'bold' : tone },
    ...(cause ? [{ head: '  cause  ', text: cause }] : []),
    ...(fix ? [{ head: '  fix    ', text: fix }] : []),
    ...(tone === 'plain' ? [] : framesOf(trace, entry, linesOf)),
  ];
}

function repeatLines({ rows, times, last }: Repeat, timeWidth: number): Line[] {
  const head = (time: string, word: string): string => `${time.padStart(timeWidth)}  ${word.padEnd(10)}`;
  const below = (text: string): Line => ({ head: head('', ''), text });
  const valueOf = ({ value }: Row): string => (value === undefined ? '' : ` → ${value}`);
  const lines = rows.flatMap((row): Line[] => {
    const { kind, at, text, verdict, cause, source, error } = row;
    const style = verdict ? VERDICT_STYLES[verdict] : kind === 'error' || error !== undefined ? 'error' : 'dim';
    return [
      {
        head: head(formatMs(at), verdict ?? kind),
        text: `${text}${valueOf(row)}${source ? `  ${formatSource(source)}` : ''}`,
        style,
      },
      ...(row.component === undefined ? [] : [below(`cause: ${cause ?? 'unknown'}`)]),
      ...(error === undefined ? [] : [below(`failed: ${error.trim().split('\n', 1)[0]}`)]),
    ];
  });
  if (times === 1) return lines;
  const what = rows.length > 1 ? `these ${rows.length}` : 'the same';
  return [...lines, below(`… ${what} ${counted(times - 1, 'more time')}, until ${formatMs(last.at)}${valueOf(last)}`)];
}

const TONES: Entry['tone'][] = ['error', 'warn', 'plain'];
const problemsFirst = (entries: Entry[]): Entry[] =>
  entries.sort((a, b) => TONES.indexOf(a.tone) - TONES.indexOf(b.tone));

/** One run for a terminal: its findings with their code, then its steps and updates in order. */
export function runAsText(trace: Trace, linesOf: LinesOf, terminal: Terminal): string {
  const status = statusOf(trace);
  const counts = VERDICTS.filter((verdict) => trace.counts[verdict] > 0).map(
    (verdict) => `${trace.counts[verdict]} ${verdict}`,
  );
  const rows = foldedRows(trace);
  const timeWidth = formatMs(rows.reduce((latest, { at }) => Math.max(latest, at), 0)).length;
  const lines: Line[] = [
    { head: '', text: storyName(trace.story), style: 'bold' },
    {
      head: `${status.text}  `,
      text: `${formatMs(trace.duration)}; updates: ${counts.join(', ') || 'none'}`,
      style: status.tone,
    },
    ...problemsFirst(entriesOf(trace)).flatMap((entry) => entryLines(trace, entry, linesOf)),
    ...(rows.length > 0 ? [BLANK] : []),
    ...foldRepeats(rows).flatMap((repeat) => repeatLines(repeat, timeWidth)),
  ];
  return lines.flatMap((line) => layOut(line, terminal)).join('\n');
}
