import { dirname, relative, resolve, sep } from 'node:path';
import { ROOT } from '../source.mjs';

const CORE = ['addon/record/core', 'addon/trace'];
const HOST = [
  'addon/trace',
  'addon/diagnose',
  'addon/hunt',
  'addon/fix',
  'addon/record',
  'addon/control',
  'addon/session',
  'addon/ui',
];
const STORYBOOK = [...HOST, 'addon/hosts/storybook/shared'];

/** What each folder may import besides its own files: folders, files and packages. The longest folder applies. */
const MAY_IMPORT = {
  'addon/trace': ['valibot'],
  'addon/diagnose': ['addon/trace', 'fastest-levenshtein'],
  'addon/hunt': ['addon/diagnose', 'addon/trace'],
  'addon/fix': ['addon/diagnose', 'addon/trace', '@babel/parser', '@babel/types', 'magic-string', 'diff'],
  'addon/record/core': ['addon/trace'],
  'addon/record/react': CORE,
  'addon/record/probes': CORE,
  'addon/record/libraries': CORE,
  'addon/record/locate': [...CORE, '@jridgewell/trace-mapping', 'error-stack-parser-es'],
  'addon/record/snapshots': [...CORE, 'rrweb-snapshot'],
  'addon/control': [...CORE, 'react', 'path-to-regexp'],
  'addon/session': ['addon/record', 'addon/diagnose', 'addon/trace'],
  'addon/ui': ['addon/hunt', 'addon/diagnose', 'addon/trace', 'react', '@tanstack/react-virtual', 'rrweb-snapshot'],
  'addon/hosts/storybook/shared': HOST,
  'addon/hosts/storybook/preset': [
    ...STORYBOOK,
    'test-runner/vitest/plugin',
    'test-runner/fix/protocol',
    'node:',
    'es-module-lexer',
    '@jridgewell/trace-mapping',
    'diff',
  ],
  'addon/hosts/storybook/preview': STORYBOOK,
  'addon/hosts/storybook/manager': [...STORYBOOK, '#storybook', 'react', 'react-dom'],
  'addon/hosts/storybook/docs': [...STORYBOOK, 'react'],
  'addon/hosts/jsdom': [
    ...HOST,
    'test-runner/jsdom',
    'test-runner/store',
    'test-runner/secrets',
    'node:',
    '@jridgewell/trace-mapping',
  ],
  // The entry points.
  'addon/*': ['addon', 'react', 'storybook', 'vitest', 'node:module'],
  'test-runner': [
    ...['addon/trace', 'addon/diagnose', 'addon/hunt', 'addon/ui', 'addon/session', 'addon/hosts/storybook/shared'],
    ...['node:', 'package.json', 'valibot', 'fastest-levenshtein', 'picomatch', 'react', 'react-dom'],
    ...['addon/record/core/secrets', 'addon/fix', 'diff', 'wrap-ansi', 'cross-spawn'],
    ...['playwright', '@storybook/test-runner'],
  ],
  'test-runner/vitest': [
    ...['test-runner', 'addon/trace', 'addon/diagnose', 'addon/session', 'addon/preview', 'addon/hosts/storybook'],
    ...['node:', 'vitest', 'storybook-addon-act-timeline'],
  ],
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
