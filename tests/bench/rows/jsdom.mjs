import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../scripts/source.mjs';
import { scratchProject } from '../../jsdom/scratch-project.mjs';
import { NAMES, SIZES, testFiles } from '../library/files.mjs';
import { againstReleased, atMost, compare, field, interleave } from '../samples.mjs';
import { secondsOfTests } from '../test-storybook.mjs';

export async function runOnce(project, side, nodeFlags = []) {
  const oneWorker = project.runner === 'jest' ? ['--runInBand', '--json'] : ['--maxWorkers=1', '--reporter=json'];
  const command = project.command({ first: side === 'bare' ? [] : [project.entry] });
  const began = performance.now();
  const { code, output } = await project.node([
    ...nodeFlags,
    ...command,
    'bench/',
    ...oneWorker,
    '--outputFile=results.json',
  ]);
  const seconds = (performance.now() - began) / 1000;
  const { testResults, numPassedTests } = code === 0 ? JSON.parse(project.read('results.json')) : {};
  if (numPassedTests !== project.testCount || (side !== 'bare' && project.traces().length !== numPassedTests))
    throw new Error(`${project.runner} did not pass and record every test on the side "${side}":\n${output}`);
  return { command: seconds, tests: secondsOfTests(testResults) };
}

/** A project that has these files, with the build of that side installed. */
async function projectWith(bench, runner, side, { files, testCount }) {
  const project = scratchProject(runner, mkdtempSync(join(bench.scratch, runner)), bench.checkouts[side]);
  project.testCount = testCount;
  for (const [name, text] of files) project.write(name, text);
  // Fills the cache of transforms.
  await runOnce(project, side);
  return project;
}

/** The cases on a component library as tests. */
const libraryTests = () => ({
  files: [['bench/cases.tsx', readFileSync(join(ROOT, 'tests/bench/library/cases.tsx'), 'utf8')], ...testFiles()],
  testCount: NAMES.length * SIZES,
});

export const benchProject = (bench, runner) => projectWith(bench, runner, 'addon', libraryTests());

/** Runs these tests without the setup line, with it, and with the released build's. */
export async function timeTests(bench, runner, tests) {
  const addon = await projectWith(bench, runner, 'addon', tests);
  const projects = { bare: addon, addon, released: await projectWith(bench, runner, 'released', tests) };
  const samples = await interleave(Object.keys(projects), bench.rounds ?? 7, (side) => runOnce(projects[side], side));
  return { command: field(samples, 'command'), tests: field(samples, 'tests') };
}

const under = (runner) => async (bench) => {
  const { command, tests } = await timeTests(bench, runner, libraryTests());
  return [
    atMost(1.15, compare('the whole command', command.addon, command.bare, 's')),
    compare('its tests alone', tests.addon, tests.bare, 's'),
    againstReleased('the whole command', command, 's'),
    againstReleased('its tests alone', tests, 's'),
  ];
};

export const jest = under('jest');
export const vitest = under('vitest');
