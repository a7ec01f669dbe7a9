// For old targets, Babel, SWC, TypeScript and esbuild turn an async function into a generator, and write the helpers
// that run it into the project's own file. We can tell these helpers from the project's code only by their names and
// the order in which they call each other.

const LETTERS: [name: RegExp, letter: string][] = [
  [/^(?:Generator\.|tryCatch$)/, 'g'],
  [/^step$/, 's'],
  [/^asyncGeneratorStep$/, 'b'],
  [/^_(?:next|throw)$/, 'n'],
  [/^new Promise$/, 'p'],
  [/(?:^|\.)__(?:awaiter|async)$/, 'a'],
  [/^(?:fulfilled|rejected)$/, 'f'],
];

/**
 * Matches the generator's frames (native, regenerator's, or TypeScript's and SWC's), followed by the frames of the
 * helper that drives it (Babel's and SWC's, or TypeScript's and esbuild's). That helper either starts the function from
 * a promise executor or resumes it. The stack may be cut off partway.
 */
const HELPERS = /(?:g+|s\.)(?:bn(?:\.p\.|\.p?$)?|b$|\.pa|f)|g+$/g;

/** A cheap check that lets most stacks skip the full search. */
export const mayHaveHelpers = (stack: string): boolean => /at (?:Generator\.|step )/.test(stack);

/** Returns the ranges of frames that belong to a compiler's helpers. `calls` has the innermost call first. */
export function helperRanges(calls: readonly { name: string; url: string }[]): { start: number; end: number }[] {
  const letters = calls.map(({ name, url }) =>
    url.startsWith('node:') || name.startsWith('async ')
      ? '-'
      : (LETTERS.find(([pattern]) => pattern.test(name))?.[1] ?? '.'),
  );
  return [...letters.join('').matchAll(HELPERS)].map(({ 0: match, index }) => ({
    start: index,
    end: index + match.length,
  }));
}
