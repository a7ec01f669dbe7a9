import { decodedMappings, TraceMap, traceSegment, type SourceMapInput } from '@jridgewell/trace-mapping';

/** A file's source map. Lines and columns count from 1. */
export class CompiledFile {
  readonly root: string;
  private readonly map: TraceMap;
  /**
   * Babel maps the helpers that it writes into a file to whatever came before them, which is usually an import. Each
   * helper begins a line with no indent, as no call inside a function does. So a place that begins several such lines
   * is theirs.
   */
  private readonly helperPlaces = new Set<string>();

  constructor(given: object) {
    this.map = new TraceMap(given as SourceMapInput);
    this.root = this.map.sourceRoot ?? '';
    const seen = new Set<string>();
    for (const [first, second] of decodedMappings(this.map)) {
      // esbuild begins every line with the last place of the line above, and goes on with another.
      const isUnindented = first?.[0] === 0 && second !== undefined && placeOf(first) === placeOf(second);
      if (isUnindented) (seen.has(placeOf(first)) ? this.helperPlaces : seen).add(placeOf(first));
    }
  }

  /** Absent for code that the compiler has added. */
  originalOf(line: number, column: number): { source?: string; line: number; column: number } | undefined {
    const segment = traceSegment(this.map, line - 1, column - 1);
    if (!segment || segment.length === 1 || this.helperPlaces.has(placeOf(segment))) return undefined;
    return { source: this.map.sources[segment[1]] ?? undefined, line: segment[2] + 1, column: segment[3] + 1 };
  }
}

const placeOf = (segment: readonly number[]): string => segment.slice(1, 4).join(':');
