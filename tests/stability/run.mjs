// Runs the catalogue through test-storybook again and again, then once under CPU throttling, with no retries.
// Every story must pass every time, with the same findings.
//
//   npm run test:stability -- [--runs 10] [--no-build]
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from '../../scripts/source.mjs';
import { exitWith } from '../../scripts/test/processes.mjs';
import { stage } from '../../scripts/test/stages.mjs';
import { browserPath } from '../harness/browser.mjs';
import { serve } from '../harness/serve.mjs';
import { buildArguments, buildFolder } from '../harness/storybooks.mjs';

const THROTTLING = 4;
const RUNNER = 'node_modules/@storybook/test-runner/dist/test-storybook.js';
const OUTPUT = join(ROOT, 'test-results/stability');

function readOptions() {
  const options = { runs: { type: 'string', default: '10' }, 'no-build': { type: 'boolean' } };
  const { values } = parseArgs({ options });
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs takes a whole number from 1, not "${values.runs}".`);
  return { runs: Number(values.runs), build: !values['no-build'] };
}

/** Each story's result, in words that hold no time. */
function resultsIn(folder) {
  const traces = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
  return new Map(
    traces.map(({ story, status, findings, visit }) => {
      const found = findings.map(({ rule, severity, key, count = 1 }) => `${severity} ${rule} ×${count} (${key})`);
      const outcome = visit?.attempt ? 'retried' : visit?.failure ? 'failed in the runner' : status;
      return [story.id, [outcome, ...found.sort()].join(', ')];
    }),
  );
}

async function run({ runs, build }) {
  process.env.STORYBOOK_DISABLE_TELEMETRY = '1';
  if (build) {
    const built =
      (await stage('build the addon', ['scripts/build.mjs', '--no-types'])) &&
      (await stage('build the catalogue', buildArguments('catalogue')));
    if (!built) throw new Error('The build failed.');
  }
  const { entries } = JSON.parse(readFileSync(join(buildFolder('catalogue'), 'index.json'), 'utf8'));
  const ids = Object.keys(entries).filter((id) => entries[id].type === 'story');
  const { url } = await serve(buildFolder('catalogue'));
  await browserPath();
  rmSync(OUTPUT, { recursive: true, force: true });

  const problems = [];
  let first;
  for (const [index, rate] of [...Array(runs).fill(1), THROTTLING].entries()) {
    const name = rate === 1 ? `run ${index + 1}` : `run under ${rate}× throttling`;
    const env = { STABILITY_CPU_RATE: String(rate), STABILITY_OUTPUT: join(OUTPUT, String(index + 1)) };
    const args = [RUNNER, '--url', url, '-c', 'tests/stability', '--maxWorkers=2'];
    if (!(await stage(name, args, { env }))) problems.push(`${name} failed.`);

    const results = resultsIn(join(env.STABILITY_OUTPUT, 'traces'));
    first ??= results;
    for (const id of ids) {
      const result = results.get(id) ?? 'no trace';
      if (!result.startsWith('passed')) problems.push(`${name}, ${id}: ${result}`);
      else if (result !== first.get(id)) problems.push(`${name}, ${id}: ${result}\n  in run 1: ${first.get(id)}`);
    }
  }
  const summary = `${ids.length} stories passed in all ${runs + 1} runs, with the same findings in each.`;
  console.log(problems.length > 0 ? [...problems, `The traces are in ${OUTPUT}.`].join('\n') : summary);
  return problems.length > 0 ? 1 : 0;
}

await exitWith(() => run(readOptions()));
