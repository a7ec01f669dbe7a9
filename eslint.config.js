import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const STORYBOOK = '^(#storybook|@storybook|storybook)(/|$)';
const ours = (...folders) => `^\\.\\..*/(${folders.join('|')})/`;

/** Data flows one way: probes → trace → findings → views. */
const mayNotImport = (folder, ...patterns) => ({
  files: [`${folder}/**`],
  ignores: ['**/*.test.*', '**/*.stories.tsx'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: patterns.map((regex) => ({
          regex,
          message: `${folder} may not import this: see the architecture page.`,
        })),
      },
    ],
  },
});

export default tseslint.config(
  { ignores: ['dist', '**/storybook-static', 'act-timeline', 'test-results', '**/mockServiceWorker.js'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  reactHooks.configs['recommended-latest'],
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{addon,components,test-runner}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.*'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  mayNotImport('addon/trace', '^\\.\\./', STORYBOOK, '^react'),
  mayNotImport('addon/record', ours('diagnose', 'control', 'ui', 'storybook', 'test-runner'), STORYBOOK, '^react'),
  mayNotImport('addon/diagnose', ours('record', 'control', 'ui', 'storybook', 'test-runner'), STORYBOOK, '^react'),
  mayNotImport('addon/control', ours('diagnose', 'ui', 'storybook', 'test-runner'), STORYBOOK),
  mayNotImport('addon/ui', ours('record', 'control', 'storybook', 'test-runner'), STORYBOOK),
  mayNotImport('addon/storybook', ours('test-runner'), '^(@storybook|msw)'),
  mayNotImport('test-runner', ours('record', 'control')),
  mayNotImport('components', ours('addon', 'stories'), 'act-timeline', STORYBOOK, '^msw'),
  mayNotImport('stories', ours('addon')),
);
