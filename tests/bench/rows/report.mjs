import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { start } from '../../../scripts/test/processes.mjs';
import { importSource } from '../../../scripts/source.mjs';
import { openSide } from '../pages.mjs';
import { againstReleased, atMost, compare, field, interleave, median } from '../samples.mjs';

const { finding } = await importSource('tests/runner/sample-traces.ts');
const [FEW, MANY] = [200, 2000];
const PROMPT_MS = 1000;

/** Copies of a real trace. Every tenth has a finding, and so its snapshots too. */
function writeTraces(folder, trace, count) {
  mkdirSync(folder, { recursive: true });
  for (let at = 0; at < count; at++) {
    const story = { id: `copies--${at}`, title: `Copies/${Math.floor(at / 10)}`, name: `Copy ${at}` };
    const rest = at % 10 ? { snapshots: undefined } : { findings: [finding({ severity: 'warn' })] };
    writeFileSync(join(folder, `${story.id}.json`), JSON.stringify({ ...trace, story, ...rest }));
  }
}

async function writeAndOpen(browser, folder, checkout) {
  const file = `${folder}.html`;
  const began = performance.now();
  const command = start([join(checkout, 'dist/cli.js'), 'report', folder, '--out', file]);
  if ((await command.exited) !== 0) throw new Error(`act-timeline report failed:\n${command.output()}`);
  const writing = performance.now() - began;

  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href, { waitUntil: 'commit' });
  const shown = await page.waitForFunction(() => document.querySelector('table a') && performance.now());
  const opening = await shown.jsonValue();
  await page.close();
  return { writing, size: statSync(file).size / 1e6, opening };
}

/** A report of 2,000 traces, against one of 200. */
export async function report(bench) {
  const { page, visit } = await openSide(bench, 'addon');
  const trace = await visit('sound-typing--full-name', 'all');
  await page.close();
  const folder = (count) => join(bench.scratch, `report-${count}`);
  for (const count of [FEW, MANY]) writeTraces(folder(count), trace, count);

  const samples = await interleave(['few', 'addon', 'released'], bench.rounds ?? 3, (side) =>
    writeAndOpen(bench.browser, folder(side === 'few' ? FEW : MANY), bench.checkouts[side] ?? bench.checkouts.addon),
  );
  const lines = Object.entries({ writing: 'ms', size: 'MB', opening: 'ms' }).flatMap(([measure, unit]) => {
    const values = field(samples, measure);
    return [
      atMost(MANY / FEW, compare(`${measure}, 2,000 traces against 200`, values.addon, values.few, unit)),
      againstReleased(measure, values, unit),
    ];
  });
  const opening = median(field(samples, 'opening').addon);
  return [...lines, { text: `opens in ${Math.round(opening)} ms; target ${PROMPT_MS} ms`, met: opening <= PROMPT_MS }];
}
