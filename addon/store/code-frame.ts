import { printable } from '../diagnose/format';
import { linesAround, type LinesOf } from '../trace/code';
import { formatSource } from '../trace/describe';
import type { Source } from '../trace/events';

/** Wider than formatted code, so that only a minified or generated line is cut. */
const MAX_WIDTH = 160;

/** The lines around a source location, safe for a terminal. Empty if the file does not exist. */
export function codeFrame(linesOf: LinesOf, source: Source | undefined): string[] {
  const lines = source ? linesAround(linesOf(source.file), source.line) : [];
  if (!source || lines.length === 0) return [];
  const width = String(lines.at(-1)![0]).length;
  return [
    '',
    printable(`  ${formatSource(source)}`),
    ...lines.map(([number, text]) => {
      const gutter = `${number === source.line ? '>' : ' '} ${String(number).padStart(width)} |`;
      return `  ${gutter} ${printable(text.replaceAll('\t', '  ').slice(0, MAX_WIDTH))}`.trimEnd();
    }),
  ];
}
