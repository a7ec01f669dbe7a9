// Measures what the addon costs, each row as a ratio in one run. The method is in docs/performance.md.
//
//   npm run bench -- [ROW...] [--rounds N] [--work renders|batch|causes|wide]... [--against COMMIT]
//                    [--no-build | --build-only]
//
// Exit codes: 0 no row has got worse, 1 one is clearly worse than in the released build, 2 could not measure.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from '../../scripts/source.mjs';
import { exitWith } from '../../scripts/test/processes.mjs';
import { serve } from '../harness/serve.mjs';
import { build, checkBuilt, folderOf, withPeer } from './builds.mjs';
import { launch } from './pages.mjs';
import { RELEASED, releasedFolder } from './released.mjs';
import { acts } from './rows/acts.mjs';
import { frames } from './rows/frames.mjs';
import { heap } from './rows/heap.mjs';
import { jest, vitest } from './rows/jsdom.mjs';
import { library } from './rows/library.mjs';
import { profile } from './rows/profile.mjs';
import { report } from './rows/report.mjs';
import { scale } from './rows/scale.mjs';
import { stories } from './rows/stories.mjs';
import { updates } from './rows/updates.mjs';
import { mustMeet } from './samples.mjs';
import { WORK } from './work.mjs';

const ROWS = { stories, library, jest, vitest, acts, updates, scale, frames, heap, report, profile };
/** The rows whose targets compare the addon with itself at another size. */
const GROWTH_ROWS = ['scale', 'frames', 'heap', 'report'];

function readOptions() {
  const options = {
    rounds: { type: 'string' },
    work: { type: 'string', multiple: true, default: Object.keys(WORK) },
    against: { type: 'string', default: RELEASED },
    'no-build': { type: 'boolean' },
    'build-only': { type: 'boolean' },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const names = Object.keys(ROWS);
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new Error(`There is no row "${unknown}". The rows are ${names.join(', ')}.`);
  if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds))
    throw new Error(`--rounds takes a whole number from 1, not "${values.rounds}".`);
  if (!values.work.every((name) => Object.hasOwn(WORK, name)))
    throw new Error(`--work takes one of ${Object.keys(WORK).join(', ')}.`);
  if (values['no-build'] && values['build-only']) throw new Error('--no-build and --build-only leave nothing to do.');
  return { ...values, rows: positionals.length > 0 ? positionals : names, rounds: values.rounds && +values.rounds };
}

async function run(options) {
  process.env.STORYBOOK_DISABLE_TELEMETRY = '1';
  if (options['no-build']) checkBuilt(options.against);
  else await build(options.against);
  if (options['build-only']) return 0;

  const scratch = mkdtempSync(join(tmpdir(), 'act-timeline-bench-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const folders = {
    addon: folderOf('addon'),
    released: folderOf('released'),
    bare: folderOf('bare'),
    scan: withPeer(join(scratch, 'scan')),
  };
  const urls = {};
  for (const [side, folder] of Object.entries(folders)) urls[side] = (await serve(folder)).url;
  const browser = await launch();
  console.log(`${availableParallelism()} × ${cpus()[0].model}, Node ${process.version}, Chromium ${browser.version()}`);

  const checkouts = { addon: ROOT, released: releasedFolder(options.against) };
  let [missed, worsened] = [0, 0];
  const unmeasured = [];
  for (const row of options.rows) {
    console.log(`\n${row} (load ${loadavg()[0].toFixed(1)})`);
    const lines = await ROWS[row]({
      browser,
      urls,
      checkouts,
      scratch,
      rounds: options.rounds,
      work: options.work,
    }).catch((error) => {
      unmeasured.push(row);
      return [{ text: error.message }];
    });
    for (const { text, met, worse } of GROWTH_ROWS.includes(row) ? lines.map(mustMeet) : lines) {
      console.log(`  ${(worse ? 'WORSE' : met === undefined ? '' : met ? 'met' : 'missed').padEnd(6)}  ${text}`);
      if (worse) worsened++;
      if (met === false) missed++;
    }
  }
  await browser.close();
  console.log(`\nTargets missed: ${missed}. Clearly worse than the released build (${options.against}): ${worsened}.`);
  if (unmeasured.length > 0) throw new Error(`Could not measure: ${unmeasured.join(', ')}.`);
  return worsened > 0 ? 1 : 0;
}

await exitWith(() => run(readOptions()));
