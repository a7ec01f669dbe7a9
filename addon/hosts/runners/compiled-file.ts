import { decodedMappings, TraceMap, traceSegment, type SourceMapInput } from '@jridgewell/trace-mapping';

/** A file's source map. Lines and columns count from 1. */
export class CompiledFile {
  readonly root: string;
  private readonly map: TraceMap;
  /**
   * Babel maps the helpers that it writes into a file to the code before them, which is usually an import. Each helper
   * starts on an unindented line, which a call inside a function never does. So if several unindented lines map to one
   * source location, that location belongs to the helpers.
   */
  private readonly helperPlaces = new Set<string>();

  constructor(given: object) {
    this.map = new TraceMap(given as SourceMapInput);
    this.root = this.map.sourceRoot ?? '';
    const seen = new Set<string>();
    for (const [first, second] of decodedMappings(this.map)) {
      // esbuild starts every line with the last location of the previous line, so the first two segments must agree.
      const isUnindented = first?.[0] === 0 && second !== undefined && placeOf(first) === placeOf(second);
      if (isUnindented) (seen.has(placeOf(first)) ? this.helperPlaces : seen).add(placeOf(first));
    }
  }

  /** Returns undefined for code that the compiler added. */
  originalOf(line: number, column: number): { source?: string; line: number; column: number } | undefined {
    const segment = traceSegment(this.map, line - 1, column - 1);
    if (!segment || segment.length === 1 || this.helperPlaces.has(placeOf(segment))) return undefined;
    return { source: this.map.sources[segment[1]] ?? undefined, line: segment[2] + 1, column: segment[3] + 1 };
  }
}

const placeOf = (segment: readonly number[]): string => segment.slice(1, 4).join(':');
