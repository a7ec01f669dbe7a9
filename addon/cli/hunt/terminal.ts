import { printable } from '../../diagnose/format';
import { counted, describeOutcome } from '../../hunt/progress';
import type { Outcome } from '../../hunt/search';
import type { HuntFile } from '../../store/hunt-file';

/** Keeps one story's result short in the terminal. `hunt.json` has the whole error. */
const ERROR_LINES = 8;
const { stdout } = process;

/** Shows a line that the next one replaces. A log gets none: it has a line for each story. */
export function showProgress(text: string): void {
  if (stdout.isTTY) stdout.write(`\r\x1b[K${printable(text).slice(0, (stdout.columns || 80) - 1)}`);
}

export function print(...lines: string[]): void {
  showProgress('');
  if (lines.length > 0) stdout.write(`${lines.map(printable).join('\n')}\n`);
}

const field = (name: string, text: string): string[] =>
  text
    .split('\n')
    .filter((line) => line.trim())
    .slice(0, ERROR_LINES)
    .map((line, index) => `    ${(index === 0 ? name : '').padEnd(10)}${line}`);

export function outcomeLines(heading: string, outcome: Outcome, link = ''): string[] {
  const first = `${heading} ${describeOutcome(outcome)}`;
  if (outcome.type === 'broken') return [first, ...field('broken', outcome.error)];
  if (outcome.type !== 'race') return [first, ...field('left out', outcome.leftOut?.join('\n') ?? '')];
  const { error, schedule, advice } = outcome.race;
  return [
    first,
    ...field('error', error),
    ...field('fix', advice),
    ...field('schedule', schedule),
    ...field('replay', link),
  ];
}

export const troubleLines = ({ broken, unfinished }: Pick<HuntFile, 'broken' | 'unfinished'>): string[] => [
  ...broken.flatMap(({ storyId, error }) => [storyId, ...field('broken', error)]),
  ...unfinished.flatMap(({ storyId, reason }) => [storyId, ...field('no result', reason)]),
];

export function summary({ races, broken, passed, skipped, unfinished }: HuntFile): string {
  const others = Object.entries({ broken, passed, skipped, 'without a result': unfinished })
    .filter(([, stories]) => stories.length > 0)
    .map(([word, stories]) => `${stories.length} ${word}`);
  return [counted(races.length, 'race'), ...others].join(', ');
}
