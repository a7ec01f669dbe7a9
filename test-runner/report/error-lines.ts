import { printable } from '../../addon/diagnose/format';

// eslint-disable-next-line no-control-regex
const COLOUR = /\u001b\[[\d;]*m/g;

/** The start of an error's message as safe lines. Testing Library follows its own with the whole DOM, in colour. */
export function errorLines(error: string, limit: number): string[] {
  const lines = error.replace(COLOUR, '').trim().split(/\r?\n/);
  const end = lines.findIndex((line) => line.startsWith('Ignored nodes:'));
  return (end > 0 ? lines.slice(0, end) : lines)
    .filter((line) => line.trim() !== '')
    .slice(0, limit)
    .map(printable);
}
