import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../scripts/source.mjs';
import { scratchProject } from '../../jsdom/scratch-project.mjs';
import { NAMES, SIZES, testFiles } from '../library/files.mjs';
import { atMost, compare, field, interleave } from '../samples.mjs';
import { secondsOfTests } from '../test-storybook.mjs';

export async function runOnce(project, side, nodeFlags = []) {
  const oneWorker = project.runner === 'jest' ? ['--runInBand', '--json'] : ['--maxWorkers=1', '--reporter=json'];
  const command = project.command({ first: side === 'addon' ? [project.entry] : [] });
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
  if (numPassedTests !== NAMES.length * SIZES || (side === 'addon' && project.traces().length !== numPassedTests))
    throw new Error(`${project.runner} did not pass and record every test on the side "${side}":\n${output}`);
  return { command: seconds, tests: secondsOfTests(testResults) };
}

/** The cases on a component library as tests. */
export async function benchProject(bench, runner) {
  const project = scratchProject(runner, mkdtempSync(join(bench.scratch, runner)));
  project.write('bench/cases.tsx', readFileSync(join(ROOT, 'tests/bench/library/cases.tsx'), 'utf8'));
  for (const [name, text] of testFiles()) project.write(name, text);
  // Fills the cache of transforms.
  await runOnce(project, 'addon');
  return project;
}

/** With the setup line and without it. */
const under = (runner) => async (bench) => {
  const project = await benchProject(bench, runner);
  const samples = await interleave(['bare', 'addon'], bench.rounds ?? 7, (side) => runOnce(project, side));
  const [command, tests] = [field(samples, 'command'), field(samples, 'tests')];
  return [
    atMost(1.15, compare('the whole command', command.addon, command.bare, 's')),
    compare('its tests alone', tests.addon, tests.bare, 's'),
  ];
};

export const jest = under('jest');
export const vitest = under('vitest');
