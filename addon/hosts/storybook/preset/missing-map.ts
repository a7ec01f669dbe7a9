import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import { diffArrays } from 'diff';
import type { Mappings } from './doubled-map';

/** The time that a diff takes grows with the square of this number. */
const MAX_CHANGED_LINES = 1000;

/** For each output line, returns the index of the input line that it equals or replaces. */
function origins(input: string[], output: string[]): (number | undefined)[] | undefined {
  let next = 0;
  let replaced = 0;
  return diffArrays(input, output, { maxEditLength: MAX_CHANGED_LINES })?.flatMap(({ added, removed, value }) => {
    if (added) return value.map((_, at) => (replaced ? next - Math.max(replaced - at, 1) : undefined));
    replaced = removed ? value.length : 0;
    next += value.length;
    return removed ? [] : value.map((_, at) => next - value.length + at);
  });
}

/**
 * A plugin that returns no source map tells Vite that nothing has moved, but Storybook 11's plugin still prepends two
 * lines. Builds mappings from a line diff, or returns undefined if no line has moved.
 */
export function mapOfMovedLines(input: string, output: string): Mappings | undefined {
  if (output.startsWith(input)) return undefined;
  const lines = output.split('\n');
  const found = origins(input.split('\n'), lines);
  if (!found?.some((origin, at) => origin !== undefined && origin !== at)) return undefined;
  return found.map((origin, at) =>
    origin === undefined
      ? []
      : [...lines[at]!.matchAll(/\w+|\S/g)].map(({ index }): SourceMapSegment => [index, 0, origin, index]),
  );
}
