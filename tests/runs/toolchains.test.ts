// The same tests give the same findings, lines and edits, whatever has compiled them.
import { afterAll, expect, test } from 'vitest';
import { firstEdit } from '../../addon/fix/first-edit';
import { ProjectFiles } from '../../addon/cli/fix/project-files';
import { scratchProject } from '../jsdom/scratch-project.mjs';

const babel = (targets?: object) => [
  'babel-jest',
  {
    presets: [
      ['@babel/preset-env', { targets }],
      ['@babel/preset-react', { runtime: 'automatic' }],
      '@babel/preset-typescript',
    ],
  },
];
const swc = (target: string) => ['@swc/jest', { jsc: { target, transform: { react: { runtime: 'automatic' } } } }];
const tsJest = (target: string) => [
  'ts-jest',
  { diagnostics: false, tsconfig: { target, jsx: 'react-jsx', esModuleInterop: true, isolatedModules: true } },
];

const JEST: [name: string, transform: unknown, ...args: string[]][] = [
  ['Babel with targets', babel({ node: 'current' })],
  ['Babel without targets', babel()],
  ['Babel without targets, with Istanbul', babel(), '--coverage'],
  ['Babel with targets, with V8 coverage', babel({ node: 'current' }), '--coverage', '--coverageProvider=v8'],
  ['SWC', swc('es2022')],
  ['SWC for ES5', swc('es5')],
  ['ts-jest', tsJest('es2022')],
  ['ts-jest for ES2015, with Istanbul', tsJest('es2015'), '--coverage'],
];
const VITEST = [['esbuild'], ['esbuild with V8 coverage', '--coverage', '--coverage.provider=v8']];

const [jest, vitest] = [scratchProject('jest'), scratchProject('vitest')];
afterAll(() => [jest, vitest].forEach((project) => project.remove('.')));

const at = (source?: { file: string; line: number }) => source && `${source.file}:${source.line}`;

/** The two runners have their own words for a move of the clock, and Vitest's clock cannot be waited on. */
const shared = (text?: string) => text?.replace(/\b(jest|vi)\./g, 'mocks.');

async function outcomeOf(project: typeof jest, args: string[], config?: object) {
  project.remove('act-timeline');
  await project.test(['cases/faulty', 'cases/helpers', '--maxWorkers=1', ...args], { config });
  const { open } = new ProjectFiles(project.folder);
  return Object.fromEntries(
    project.traces().map((trace) => [
      trace.story.name,
      {
        untrusted: trace.untrustedLines,
        steps: trace.events.flatMap((event) =>
          event.kind === 'step' ? [shared(event.name), at(event.source), at(event.calledFrom)].join(' ') : [],
        ),
        findings: trace.findings.map((one) => [shared(one.key), at(one.source), firstEdit(trace, one, open)]),
      },
    ]),
  );
}

// Jest's own environment, which has fewer globals than the one that the other tests use.
const underJest = (transform: unknown, args: string[]) =>
  outcomeOf(jest, args, {
    testEnvironment: 'jsdom',
    transform: { '\\.tsx?$': transform },
    transformIgnorePatterns: undefined,
  });

let first: ReturnType<typeof outcomeOf> | undefined;
const reference = () => (first ??= underJest(JEST[0]![1], []));

test('the reference has lines, names and edits', async () => {
  const outcome = await reference();
  expect(outcome['ends early'].findings[0].slice(0, 2)).toEqual([
    'late-update cases/parts.tsx Dish dish',
    'cases/parts.tsx:7',
  ]);
  expect(outcome['waits in a helper'].steps).toContain('findByText cases/helpers.test.tsx:8 cases/helpers.test.tsx:24');
  const findings = Object.values(outcome).flatMap((one) => one.findings);
  expect(findings.filter(([, , edit]) => edit).length).toBeGreaterThan(12);
});

test.each(JEST.slice(1))('%s', async (_, transform, ...args) => {
  expect(await underJest(transform, args as string[])).toEqual(await reference());
});

test.each(VITEST)('%s', async (_, ...args) => {
  expect(await outcomeOf(vitest, args)).toEqual(await reference());
});

test('esbuild with Istanbul, whose map Vitest 3 applies twice, and which is named where that cannot be undone', async () => {
  const wanted = structuredClone(await reference());
  wanted.sleeps.untrusted = ['components/use-delay.ts'];
  expect(await outcomeOf(vitest, ['--coverage', '--coverage.provider=istanbul'])).toEqual(wanted);
});

test('a transform that moves the code and passes no map on is named', async () => {
  const text = `const { process } = require('@swc/jest').createTransformer(${JSON.stringify(swc('es2022')[1])});
    exports.process = (source, ...rest) => process('\\n\\n' + source, ...rest);`;
  jest.write('moving.cjs', text);
  const outcome = await underJest(jest.path('moving.cjs'), []);
  expect(outcome['ends early'].untrusted).toEqual(['cases/faulty.test.tsx']);
  expect((await jest.cli('report')).output).toContain('The line numbers in cases/faulty.test.tsx may be wrong');
});
