import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { start } from '../../../scripts/test/processes.mjs';
import { CONFIG } from '../builds.mjs';
import { atMost, compare, field, interleave } from '../samples.mjs';

const RUNNER = 'node_modules/@storybook/test-runner/dist/test-storybook.js';
const STORIES = 18;

async function runOnce({ urls, scratch }, side) {
  const output = mkdtempSync(join(scratch, side));
  const results = join(output, 'results.json');
  const args = [RUNNER, '--url', side === 'addon' ? urls.addon : urls.bare, '-c', CONFIG, '--includeTags', 'sound'];
  const began = performance.now();
  const runner = start([...args, '--maxWorkers=1', '--json', '--outputFile', results, 'posts', 'profile', 'typing'], {
    env: { BENCH_SIDE: side, BENCH_OUTPUT: output },
  });
  if ((await runner.exited) !== 0) throw new Error(`test-storybook failed on the side "${side}":\n${runner.output()}`);
  const command = (performance.now() - began) / 1000;

  const { testResults, numPassedTests } = JSON.parse(readFileSync(results, 'utf8'));
  const files = side === 'bare' ? STORIES : readdirSync(join(output, 'traces')).length;
  if (numPassedTests !== STORIES || files !== STORIES)
    throw new Error(`The side "${side}" passed ${numPassedTests} stories and wrote ${files} traces, not ${STORIES}.`);
  const durations = testResults.flatMap(({ assertionResults }) => assertionResults.map(({ duration }) => duration));
  return { command, tests: durations.reduce((sum, duration) => sum + duration) / 1000 };
}

/** Sound stories through `test-storybook`, against no addon and against Playwright's tracing. */
export async function stories(bench) {
  const samples = await interleave(['bare', 'addon', 'tracing'], bench.rounds ?? 5, (side) => runOnce(bench, side));
  const [command, tests] = [field(samples, 'command'), field(samples, 'tests')];
  return [
    atMost(1.15, compare('the whole command', command.addon, command.bare, 's')),
    compare('the whole command, Playwright tracing', command.tracing, command.bare, 's'),
    compare('its tests alone', tests.addon, tests.bare, 's'),
    compare('its tests alone, Playwright tracing', tests.tracing, tests.bare, 's'),
  ];
}
