import { build } from 'esbuild';
import { inlineCss } from '../../../scripts/build/plugins.mjs';
import { ROOT } from '../../../scripts/source.mjs';
import { gauges } from '../pages.mjs';
import { atMost, compare, field, interleave } from '../samples.mjs';

const FRAMES = 40;
const COMPONENTS = 20;
const ACTIONS = ['scroll', 'zoom', 'select'];

async function frameCosts(browser, script, events) {
  const page = await browser.newPage();
  await page.setContent('<!doctype html><body></body>');
  await page.addScriptTag({ content: script });
  await page.evaluate(`show(${events}, ${COMPONENTS})`);
  await page.locator('.atl-events').waitFor();
  const { busy } = await gauges(page);
  const costs = {};
  for (const action of ACTIONS) {
    await page.evaluate(`repeat('${action}', 20)`);
    const before = await busy();
    await page.evaluate(`repeat('${action}', ${FRAMES})`);
    costs[action] = ((await busy()) - before) / FRAMES;
  }
  await page.close();
  return costs;
}

/** One frame of the trace view with 50,000 events, against one with 500. */
export async function frames({ browser, rounds = 5 }) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['tests/bench/frames-page.tsx'],
    bundle: true,
    write: false,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [inlineCss],
  });
  const samples = await interleave([500, 50_000], rounds, (events) => frameCosts(browser, outputFiles[0].text, events));
  return ACTIONS.map((action) => {
    const costs = field(samples, action);
    return atMost(2, compare(`${action}, 50,000 events against 500`, costs[50_000], costs[500], 'ms'));
  });
}
