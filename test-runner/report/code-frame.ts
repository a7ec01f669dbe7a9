import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { printable } from '../../addon/diagnose/format';
import { decode } from '../../addon/trace/decode';
import type { Source } from '../../addon/trace/events';

const AROUND = 2;
const MAX_WIDTH = 160;

/** The lines around a place in the project, safe for a terminal. Empty when the file is not there. */
export function codeFrame(project: string, source: Source | undefined): string[] {
  if (!source) return [];
  let lines: string[];
  try {
    lines = decode(readFileSync(resolve(project, source.file))).split(/\r\n?|\n/);
  } catch {
    return [];
  }
  if (source.line > lines.length) return [];
  const first = Math.max(1, source.line - AROUND);
  const shown = lines.slice(first - 1, source.line + AROUND);
  const width = String(first + shown.length - 1).length;
  return [
    '',
    printable(`  ${source.file}:${source.line}`),
    ...shown.map((text, at) => {
      const gutter = `${first + at === source.line ? '>' : ' '} ${String(first + at).padStart(width)} |`;
      return `  ${gutter} ${printable(text.replaceAll('\t', '  ').slice(0, MAX_WIDTH))}`.trimEnd();
    }),
  ];
}
