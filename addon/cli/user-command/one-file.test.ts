import { expect, it, vi } from 'vitest';
import { forOneFile } from './one-file';

vi.mock('node:fs', () => ({
  readFileSync: () =>
    JSON.stringify({ scripts: { test: 'tsc && vitest', all: 'jest && eslint .', web: 'cd web && jest' } }),
}));

it.each([
  ['vitest run src --pool forks', 'vitest run a/[id].test.tsx --pool forks'],
  [
    'node node_modules/jest/bin/jest.js --ci src -t name',
    'node node_modules/jest/bin/jest.js a/\\[id\\].test.tsx --ci -t name',
  ],
  ['jest --runTestsByPath b.test.tsx', 'jest a/[id].test.tsx --runTestsByPath'],
  ['npm test', 'npm test -- a/[id].test.tsx'],
  ['npm run test -- src', 'npm run test -- a/[id].test.tsx'],
  ['pnpm test src', 'pnpm test a/[id].test.tsx'],
])('makes "%s" run one file', (command, expected) => {
  expect(forOneFile(command.split(' '), 'a/[id].test.tsx').join(' ')).toBe(expected);
});

it.each(['npm run all', 'npm run web', 'make test', 'vitest related a.tsx'])('leaves "%s" as it is', (command) => {
  expect(forOneFile(command.split(' '), 'a.test.tsx').join(' ')).toBe(command);
});
