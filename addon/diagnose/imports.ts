// What advice asks the reader to import, and what a file has imported already.

const TOOLKIT = 'storybook-addon-act-timeline/test';

/** Where each name that advice can use comes from. `undefined` is the host's test module. */
export const MODULES = {
  act: TOOLKIT,
  clock: TOOLKIT,
  settled: TOOLKIT,
  http: 'msw',
  graphql: 'msw',
  expect: undefined,
  screen: undefined,
  waitFor: undefined,
  within: undefined,
};

export type Import = keyof typeof MODULES;

/** `import a, { b } from 'c'` and `const { b } = require('c')`, at the start of a line. */
const LIST =
  /^[ \t\ufeff]*(?:import\s*(?:[\w$]+\s*,\s*)?|const\s*)\{([^{}]*)\}\s*(?:from\s*|=\s*require\(\s*)['"]([^'"]+)['"]/gm;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** The names of advice that a file has, each with its module. It only words advice, which is not worth a parser in every page. */
export function importsIn(text: string): Record<string, string> {
  const found: Record<string, string> = {};
  for (const [, list, module] of text.matchAll(LIST)) {
    for (const member of list!.replace(COMMENT, '').split(',')) {
      const local = /[\w$]+$/.exec(member.trim())?.[0] ?? '';
      if (Object.hasOwn(MODULES, local)) found[local] = module!;
    }
  }
  return found;
}
