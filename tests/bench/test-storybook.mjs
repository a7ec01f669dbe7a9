import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { start } from '../../scripts/test/processes.mjs';
import { CONFIG } from './builds.mjs';
import { compare } from './samples.mjs';

const RUNNER = 'node_modules/@storybook/test-runner/dist/test-storybook.js';

/** The seconds that `test-storybook` takes on one side: the whole command, and its `count` tests alone. */
export async function timeTestStorybook({ urls, checkouts, scratch }, side, count, filter, env) {
  const output = mkdtempSync(join(scratch, side));
  const results = join(output, 'results.json');
  const args = [RUNNER, '--url', urls[side] ?? urls.bare, '-c', CONFIG];
  const began = performance.now();
  const runner = start([...args, '--maxWorkers=1', '--json', '--outputFile', results, ...filter], {
    env: { BENCH_SIDE: side, BENCH_OUTPUT: output, BENCH_CHECKOUT: checkouts[side], ...env },
  });
  if ((await runner.exited) !== 0) throw new Error(`test-storybook failed on the side "${side}":\n${runner.output()}`);
  const command = (performance.now() - began) / 1000;

  const { testResults, numPassedTests } = JSON.parse(readFileSync(results, 'utf8'));
  const files = side === 'bare' ? count : readdirSync(join(output, 'traces')).length;
  if (numPassedTests !== count || files !== count)
    throw new Error(`The side "${side}" passed ${numPassedTests} stories and wrote ${files} traces, not ${count}.`);
  return { command, tests: secondsOfTests(testResults), waits: side === 'addon' ? secondsOfWaits(output) : 0 };
}

/** How long the settle windows stayed open for timers, requests and animations that were under way. */
function secondsOfWaits(output) {
  const waits = readdirSync(join(output, 'traces')).map((name) => {
    const { events } = JSON.parse(readFileSync(join(output, 'traces', name), 'utf8'));
    const { at, end } = events.findLast((event) => event.name === 'settling');
    const isUnderWay = (event) => /^(timer|request|task)$/.test(event.kind) && event.end > at;
    return events.some(isUnderWay) ? end - at : 0;
  });
  return waits.reduce((sum, wait) => sum + wait, 0) / 1000;
}

/** The tests without the addon, with nothing added but those waits. */
export const floorOf = ({ bare, addon }) =>
  compare(
    '  its floor',
    bare.map(({ tests }, round) => tests + addon[round].waits),
    bare.map(({ tests }) => tests),
    's',
  );

/** From the JSON that Jest and Vitest write. */
export const secondsOfTests = (testResults) =>
  testResults.flatMap(({ assertionResults }) => assertionResults).reduce((sum, { duration }) => sum + duration, 0) /
  1000;
