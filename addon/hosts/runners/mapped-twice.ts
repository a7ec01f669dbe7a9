// Before Vitest 4.0.15, Vite applies the compiler's source map on top of Istanbul's, which already points to the
// source. The coverage data contains the compiler's map, so we can reverse that second step.
import { createRequire } from 'node:module';
import { decodedMappings, TraceMap, type SourceMapInput } from '@jridgewell/trace-mapping';
import { lazily } from '../../record/core/context';

/** Lines and columns count from 1. */
interface Position {
  line: number;
  column: number;
}

const isAffected = lazily(() => {
  try {
    const { version } = createRequire(import.meta.url)('vitest/package.json') as { version: string };
    return version.localeCompare('4.0.15', 'en', { numeric: true }) < 0;
  } catch {
    return false;
  }
});

/** The compiler's map of a file that has been mapped twice. */
export function mapAppliedTwice(path: string): object | undefined {
  const coverage = Reflect.get(globalThis, '__VITEST_COVERAGE__') as Record<string, { inputSourceMap?: object }>;
  const map = coverage?.[path.replaceAll('\\', '/')]?.inputSourceMap;
  return map && isAffected() ? map : undefined;
}

/** Matches the function name in a call. */
const CALLS = /[\w$]+(?=\s*(?:<[^()]*>)?\()/g;

/**
 * Finds the call whose source position was wrongly mapped a second time, which gave `given`. Returns undefined unless
 * exactly one line matches, as happens for source lines past the end of the compiled code.
 */
export function beforeSecondMapping(
  compilers: object,
  lines: readonly string[],
  given: Position,
): Position | undefined {
  const fitting = decodedMappings(new TraceMap(compilers as SourceMapInput)).flatMap((segments, at) =>
    segments.flatMap(([start, , line, column], nth) => {
      if (line !== given.line - 1 || column !== given.column - 1) return [];
      const end = segments[nth + 1]?.[0] ?? Infinity;
      const call = [...(lines[at] ?? '').matchAll(CALLS)].find(({ index }) => start <= index && index < end);
      return call ? { line: at + 1, column: call.index + 1 } : [];
    }),
  );
  return fitting.every(({ line }) => line === fitting[0]!.line) ? fitting[0] : undefined;
}
