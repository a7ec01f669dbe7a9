// For old targets, Babel, SWC, TypeScript and esbuild turn an async function into a generator, and write the helpers that
// run it into the project's own file. Only their names, in the order in which they call each other, tell them from it.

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
 * First comes the generator: the engine's, regenerator's, or TypeScript's and SWC's. Then comes the driver: Babel's and
 * SWC's, or TypeScript's and esbuild's. It begins the function from an executor, or resumes it. A stack may end early.
 */
const HELPERS = /(?:g+|s\.)(?:bn(?:\.p\.|\.p?$)?|b$|\.pa|f)|g+$/g;

/** A quick test of a stack's text, which spares most stacks the search. */
export const mayHaveHelpers = (stack: string): boolean => /at (?:Generator\.|step )/.test(stack);

/** The ranges of a stack that compilers wrote. The innermost call comes first. */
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
