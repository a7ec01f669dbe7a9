import { stage } from './stages.mjs';

/** The stages that need no browser and no built Storybook, the longest first. */
export const CHECKS = [
  () => stage('unit tests', ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=60000']),
  () => stage('lint', ['node_modules/eslint/bin/eslint.js', '.']),
  () => stage('types', ['node_modules/typescript/bin/tsc']),
  () => stage('unused exports', ['node_modules/knip/bin/knip.js']),
  () => stage('format', ['node_modules/prettier/bin/prettier.cjs', '--check', '--cache', '.']),
];
