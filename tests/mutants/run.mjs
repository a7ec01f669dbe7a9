// Breaks each module under components/ once, and checks that one of its own stories then fails.
//
//   npm run test:mutants -- [FILE...] [--no-build]     FILE as in mutants.mjs, such as Posts.tsx
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from 'playwright';
import { importSource, ROOT } from '../../scripts/source.mjs';
import { exitWith } from '../../scripts/test/processes.mjs';
import { stage } from '../../scripts/test/stages.mjs';
import { browserPath } from '../harness/browser.mjs';
import { serve } from '../harness/serve.mjs';
import { STORYBOOK_CLI } from '../harness/storybooks.mjs';
import { MUTANTS } from './mutants.mjs';
import { mutate } from './plugin.mjs';

const BUILD = join(ROOT, 'tests/mutants/storybook-static');
const COMPONENTS = join(ROOT, 'components');
/** A mutant that makes a story wait in vain costs its whole timeout, and hardly any CPU. */
const AT_ONCE = 3;

const { openPreview, storyIds, traceOf } = await importSource('tests/harness/preview.ts');
const { judge } = await importSource('addon/diagnose/gate.ts');

function choose(files) {
  const modules = readdirSync(COMPONENTS, { recursive: true }).map((path) => path.replaceAll('\\', '/'));
  const unknown = [...modules.filter((path) => /\.tsx?$/.test(path)), ...files].filter(
    (path) => !MUTANTS.some(({ file }) => file === path),
  );
  if (unknown.length > 0) throw new Error(`tests/mutants/mutants.mjs has no mutant of ${unknown.join(', ')}.`);
  for (const mutant of MUTANTS) mutate(readFileSync(join(COMPONENTS, mutant.file), 'utf8'), mutant);
  return MUTANTS.filter(({ file }) => files.length === 0 || files.includes(file));
}

/** The first of these stories that fails, by its play function or by the gate, with this mutant on. */
async function firstFailure(browser, url, ids, file) {
  const page = await browser.newPage();
  try {
    await page.addInitScript((file) => (globalThis.MUTANT = file), file);
    await openPreview(page, url);
    for (const id of ids) {
      const trace = await traceOf(page, id);
      if (trace.status !== 'passed' || judge(trace).failed) return id;
    }
  } finally {
    await page.close();
  }
}

async function isKilled(browser, url, { file, stories, from, to }) {
  const ids = await storyIds(url, `components-${stories.toLowerCase()}--`);
  const killer = await firstFailure(browser, url, ids, file);
  if (killer && (await firstFailure(browser, url, [killer]))) throw new Error(`${killer} fails with no mutant on.`);
  console.log(killer ? `✓ ${file} fails ${killer}` : `✗ ${file} survived: ${from} → ${to}`);
  return Boolean(killer);
}

async function run() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'no-build': { type: 'boolean' } } });
  const mutants = choose(positionals);
  const build = [STORYBOOK_CLI, 'build', '-c', 'tests/mutants', '-o', BUILD, '--quiet', '--disable-telemetry'];
  const built =
    values['no-build'] ||
    ((await stage('build the addon', ['scripts/build.mjs', '--no-types'])) &&
      (await stage('build the mutants', build)));
  if (!built) throw new Error('The build failed.');

  const { url } = await serve(BUILD);
  const browser = await chromium.launch({ executablePath: await browserPath() });
  const queue = [...mutants];
  let killed = 0;
  async function work() {
    while (queue.length > 0) if (await isKilled(browser, url, queue.shift())) killed++;
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work)).finally(() => browser.close());
  console.log(`${killed} of ${mutants.length} mutants made a story fail.`);
  return killed === mutants.length ? 0 : 1;
}

await exitWith(run);
