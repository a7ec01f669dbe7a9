import { decodedMappings, TraceMap, type SourceMapInput, type SourceMapSegment } from '@jridgewell/trace-mapping';

export type Mappings = SourceMapSegment[][];

const decode = (map: unknown): Mappings => decodedMappings(new TraceMap(map as SourceMapInput)) as Mappings;

const wordAt = (lines: string[], line: number, column: number): string | undefined =>
  /^\w+/.exec(lines[line]?.slice(column) ?? '')?.[0];

/** Counts the words in the output that these mappings map to the same word in the input. */
function agreement(mappings: Mappings, input: string, output: string): number {
  const [from, to] = [input.split('\n'), output.split('\n')];
  return mappings.flatMap((segments, at) =>
    segments.filter((segment) => {
      const word = wordAt(to, at, segment[0]);
      return word && segment.length !== 1 && word === wordAt(from, segment[2], segment[3]);
    }),
  ).length;
}

/** Converts mappings that point to the original file into mappings that point to the code that `earlier` describes. */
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
 * A plugin's source map must point to the code that the plugin received. Storybook's plugin for story files merges its
 * map with the earlier plugins' maps, and Vite then applies those a second time. Returns the mappings that such a
 * plugin should have returned, or undefined if its own mappings match the input at least as well.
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
