import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import { diffArrays } from 'diff';
import type { Mappings } from './doubled-map';

/** The time that a comparison takes grows with the square of this. */
const MAX_CHANGED_LINES = 1000;

/** For each line of the output, the input's line that it is or that it replaces. */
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
 * A plugin that returns no map tells Vite that nothing has moved. Storybook 11's puts two lines in front all the same.
 * Gives mappings from a comparison of the lines, or nothing if none has moved.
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
