import { decodedMappings, TraceMap, type SourceMapInput, type SourceMapSegment } from '@jridgewell/trace-mapping';

export type Mappings = SourceMapSegment[][];

const decode = (map: unknown): Mappings => decodedMappings(new TraceMap(map as SourceMapInput)) as Mappings;

const wordAt = (lines: string[], line: number, column: number): string | undefined =>
  /^\w+/.exec(lines[line]?.slice(column) ?? '')?.[0];

/** How many of the output's words these mappings lead to the same word of the input. */
function agreement(mappings: Mappings, input: string, output: string): number {
  const [from, to] = [input.split('\n'), output.split('\n')];
  return mappings.flatMap((segments, at) =>
    segments.filter((segment) => {
      const word = wordAt(to, at, segment[0]);
      return word && segment.length !== 1 && word === wordAt(from, segment[2], segment[3]);
    }),
  ).length;
}

/** Takes mappings that lead to the original file back to the code that `earlier` describes. */
function undo(mappings: Mappings, earlier: Mappings): Mappings {
  const places = new Map<string, [number, number]>();
  earlier.forEach((segments, at) => {
    for (const [column, , ...original] of segments) {
      const key = original.slice(0, 2).join();
      if (key && !places.has(key)) places.set(key, [at, column]);
    }
  });
  return mappings.map((segments) =>
    segments.map(([column, , ...original]): SourceMapSegment => {
      const place = places.get(original.slice(0, 2).join());
      return place ? [column, 0, ...place] : [column];
    }),
  );
}

/**
 * A plugin's map has to lead to the code that the plugin was given. Storybook's plugin for story files joins its map
 * with those of the earlier plugins, and Vite then applies them a second time. Gives the mappings that such a plugin
 * should have returned, or nothing if its own fit the input at least as well.
 */
export function withoutEarlierMaps(
  map: unknown,
  earlier: unknown,
  input: string,
  output: string,
): Mappings | undefined {
  const given = decode(map);
  const undone = undo(given, decode(earlier));
  return agreement(undone, input, output) > agreement(given, input, output) ? undone : undefined;
}
