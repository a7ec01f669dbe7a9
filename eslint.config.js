import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noCycle } from './scripts/lint/cycles.mjs';
import { allowedImports } from './scripts/lint/imports.mjs';

export default tseslint.config(
  {
    ignores: [
      'dist',
      '**/storybook-static',
      'act-timeline',
      'tests/bench/generated',
      'test-results',
      '**/mockServiceWorker.js',
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  reactHooks.configs['recommended-latest'],
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{addon,components,test-runner}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.*'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['{addon,components,stories,test-runner}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.*', 'addon/**/*.stories.tsx'],
    plugins: { project: { rules: { 'allowed-imports': allowedImports, 'no-cycle': noCycle } } },
    rules: { 'project/allowed-imports': 'error', 'project/no-cycle': 'error' },
  },
  {
    // State lives on the recorder, the recording or a probe, so that removing a probe leaves nothing behind.
    files: ['addon/record/**/*.ts'],
    ignores: ['**/*.test.*'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ":matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration[kind='let']",
          message: 'Keep this on the recording or the probe.',
        },
      ],
    },
  },
);
