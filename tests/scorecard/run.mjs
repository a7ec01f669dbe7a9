// Scores the addon on a Jest or Vitest suite that is already installed. The method is in docs/performance.md.
//
//   npm run field -- DIR [--seed-faults N] [--seed S] [--no-fix] [--details FILE] -- COMMAND
//
// All runs are in a copy, so DIR does not change. Exit codes: 0 scored, 2 could not score.
import { statSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Copy } from './copy.mjs';
import { changedResults, findingsByRule, linesOfSteps, repairs, statuses, verdicts } from './measures.mjs';
import { formatRow } from './row.mjs';
import { runFix, runTests } from './runs.mjs';
import { scoreFaults, seedFaults } from './seed-faults.mjs';

const USAGE = 'npm run field -- DIR [--seed-faults N] [--seed S] [--no-fix] [--details FILE] -- COMMAND';

function readOptions(argv) {
  const end = argv.indexOf('--');
  const { values, positionals } = parseArgs({
    args: end < 0 ? argv : argv.slice(0, end),
    allowPositionals: true,
    options: {
      'seed-faults': { type: 'string', default: '0' },
      seed: { type: 'string', default: '1' },
      'no-fix': { type: 'boolean' },
      details: { type: 'string' },
    },
  });
  const command = end < 0 ? [] : argv.slice(end + 1);
  if (positionals.length !== 1 || command.length === 0) throw new Error(`Give one folder and a command: ${USAGE}`);
  for (const name of ['seed-faults', 'seed'])
    if (!/^\d+$/.test(values[name])) throw new Error(`--${name} takes a whole number, not "${values[name]}".`);
  // npm starts a script in its own package.
  const from = process.env.INIT_CWD ?? '.';
  const folder = resolve(from, positionals[0]);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`There is no folder ${folder}.`);
  return {
    ...{ folder, command, faults: Number(values['seed-faults']), seed: Number(values.seed) },
    ...{ withFix: !values['no-fix'], details: values.details && resolve(from, values.details) },
  };
}

async function score(copy, { command, faults: wanted, seed, withFix }) {
  const run = (what, withAddon) => (console.error(what), runTests(copy, command, withAddon));
  const seeded =
    wanted > 0 ? seedFaults(copy, await run('Looking for sound tests, with the addon', true), wanted, seed) : undefined;
  // The first run fills the runner's cache, and the two together show which tests are flaky by themselves.
  const first = await run('Running without the addon');
  const plain = await run('Running without the addon again');
  const recorded = await run('Running with the addon', true);
  const card = {
    tests: [...plain.results.values()].flat().length,
    changed: changedResults([first, plain], recorded),
    statuses: statuses(recorded),
    verdicts: verdicts(recorded),
    lines: linesOfSteps(recorded),
    findings: findingsByRule(recorded),
    cpu: recorded.cpu / plain.cpu,
  };
  let fixed;
  if (withFix) {
    console.error('Running fix');
    const fix = await runFix(copy, command);
    fixed = fix.diff ? await run('Running the edited tests without the addon') : plain;
    card.fix = { ...repairs([first, plain], fixed), ...fix };
  }
  return { ...card, faults: seeded && scoreFaults(seeded, plain, recorded, fixed, card.fix?.output) };
}

let copy;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => copy?.stop());
try {
  const options = readOptions(process.argv.slice(2));
  copy = new Copy(options.folder);
  copy.make();
  const card = await score(copy, options);
  if (options.details) writeFileSync(options.details, `${JSON.stringify(card, null, 2)}\n`);
  console.log(formatRow(basename(options.folder), card));
} catch (error) {
  console.error(`field: ${error.message}`);
  process.exitCode = 2;
} finally {
  copy?.remove();
}
