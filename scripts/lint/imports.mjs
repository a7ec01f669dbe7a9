import { dirname, relative, resolve, sep } from 'node:path';
import { ROOT } from '../source.mjs';

const CORE = ['addon/record/core', 'addon/trace'];
const PURE = ['addon/trace', 'addon/diagnose', 'addon/flow', 'addon/hunt', 'addon/fix'];
const HOST = [...PURE, 'addon/record', 'addon/toolkit', 'addon/schedule', 'addon/session', 'addon/ui'];
const STORYBOOK = [...HOST, 'addon/hosts/storybook/shared'];
const IN_NODE = ['addon/store', 'node:'];
const RUNNER = [...HOST, ...IN_NODE, 'addon/hosts/runners'];
const HEADLESS = [...STORYBOOK, ...IN_NODE, 'addon/hosts/storybook/headless', 'playwright'];
const UI = ['addon/flow', 'addon/hunt', 'addon/diagnose', 'addon/trace', 'react'];

/** What each folder may import besides its own files: folders, files and packages. The longest folder applies. */
const MAY_IMPORT = {
  'addon/trace': ['valibot'],
  'addon/diagnose': ['addon/trace', 'fastest-levenshtein'],
  'addon/flow': ['addon/diagnose', 'addon/trace'],
  'addon/hunt': ['addon/diagnose', 'addon/trace'],
  'addon/fix': ['addon/diagnose', 'addon/trace', '@babel/parser', '@babel/types', 'magic-string', 'diff'],
  'addon/fix/stories': [...PURE, '@babel/types', 'magic-string', 'node:path'],
  // A recording masks each value as it takes it, so the core needs the secrets.
  'addon/record/core': ['addon/trace', 'addon/record/secrets'],
  'addon/record/secrets': CORE,
  'addon/record/react': CORE,
  'addon/record/probes': CORE,
  'addon/record/libraries': CORE,
  'addon/record/leftovers': CORE,
  'addon/record/locate': [...CORE, 'addon/record/secrets', '@jridgewell/trace-mapping', 'error-stack-parser-es'],
  'addon/record/snapshots': [...CORE, 'addon/record/secrets', 'rrweb-snapshot'],
  'addon/toolkit': [...CORE, 'react', 'path-to-regexp'],
  'addon/schedule': CORE,
  'addon/session': ['addon/record', 'addon/diagnose', 'addon/trace'],
  'addon/store': ['addon/diagnose', 'addon/trace', 'addon/record/secrets/secrets', 'node:', 'valibot'],
  'addon/ui': [...UI, '@tanstack/react-virtual', 'rrweb-snapshot'],
  // The report's data holds three of the store's types.
  'addon/ui/report': [
    ...[...UI, 'addon/ui', 'react-dom'],
    ...['addon/store/baseline/tally', 'addon/store/file-problems', 'addon/store/find-results'],
  ],
  'addon/hosts/storybook/shared': HOST,
  'addon/hosts/storybook/preset': [
    ...STORYBOOK,
    'addon/hosts/storybook/vitest/plugin',
    'node:',
    ...['es-module-lexer', '@jridgewell/trace-mapping', 'diff', 'valibot'],
  ],
  'addon/hosts/storybook/preview': STORYBOOK,
  'addon/hosts/storybook/manager': [...STORYBOOK, '#storybook', 'react', 'react-dom'],
  'addon/hosts/storybook/docs': [...STORYBOOK, 'react'],
  'addon/hosts/storybook/headless': [...HEADLESS, 'fastest-levenshtein', '@storybook/test-runner'],
  'addon/hosts/storybook/vitest': [
    ...[...HEADLESS, 'addon/hosts/storybook/preview', 'addon/preview'],
    ...['vitest', 'storybook-addon-act-timeline'],
  ],
  'addon/hosts/runners': [...RUNNER, 'addon/hosts/preload/protocol', '@jridgewell/trace-mapping'],
  'addon/hosts/jest': RUNNER,
  'addon/hosts/vitest': [...RUNNER, 'addon/hosts/preload/protocol'],
  'addon/hosts/preload': ['node:'],
  'addon/cli': [
    ...[...HEADLESS, 'addon/hosts/runners', 'addon/hosts/preload/protocol', 'package.json'],
    ...['valibot', 'fastest-levenshtein', 'picomatch', 'diff', 'wrap-ansi', 'cross-spawn', 'typescript'],
    '@rgrove/parse-xml',
  ],
  // The entry points.
  'addon/*': [
    ...HOST,
    'addon/hosts',
    'addon/preview',
    'addon/jsdom',
    'addon/results',
    'react',
    'storybook',
    'vitest',
    'node:',
  ],
  'test-runner': [...HEADLESS, '@storybook/test-runner'],
  components: ['react', 'react-dom', 'axios'],
  stories: [
    'components',
    'react',
    'msw',
    'msw-storybook-addon',
    '@sinonjs/fake-timers',
    '@storybook',
    'storybook-addon-act-timeline',
  ],
};

const inProject = (path) => relative(ROOT, path).replaceAll(sep, '/');
const isUnder = (path, entry) => (entry.endsWith(':') ? path.startsWith(entry) : `${path}/`.startsWith(`${entry}/`));

function folderOf(file) {
  const entries = `${dirname(file)}/*`;
  if (entries in MAY_IMPORT) return entries;
  return Object.keys(MAY_IMPORT)
    .filter((folder) => isUnder(file, folder))
    .sort((a, b) => b.length - a.length)[0];
}

/** An ESLint rule. A folder that is not on the list may import nothing. */
export const allowedImports = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = inProject(context.filename);
    const folder = folderOf(file);
    const allowed = folder ? [folder, ...MAY_IMPORT[folder]] : [];
    function check({ source }) {
      if (typeof source?.value !== 'string') return;
      const target = source.value.startsWith('.')
        ? inProject(resolve(dirname(context.filename), source.value))
        : source.value;
      if (allowed.some((entry) => isUnder(target, entry))) return;
      const message = `${folder ?? dirname(file)} may not import ${target}. See the list in scripts/lint/imports.mjs.`;
      context.report({ node: source, message });
    }
    const nodes = ['ImportDeclaration', 'ImportExpression', 'ExportNamedDeclaration', 'ExportAllDeclaration'];
    return Object.fromEntries(nodes.map((node) => [node, check]));
  },
};
