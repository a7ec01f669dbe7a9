// Prints what one frame of scrolling, zooming and selecting costs in the trace view, by the size of the trace:
//
//   node tests/panel/frame-cost.mjs
import { build } from 'esbuild';
import { chromium } from 'playwright';
import { inlineCss } from '../../scripts/build/plugins.mjs';
import { ROOT } from '../../scripts/source.mjs';
import { browserPath } from '../harness/browser.mjs';

const FRAMES = 60;
const ROUNDS = 3;
const SIZES = [
  [500, 20],
  [50_000, 20],
  [50_000, 5000],
];

const PAGE = `
import { createRoot } from 'react-dom/client';
import { crowd } from './addon/ui/samples/crowd';
import { Theme } from './addon/ui/Theme';
import { TraceView } from './addon/ui/TraceView';

const find = (selector) => document.querySelector(selector);
const swing = (frame) => (frame % 20 < 10 ? 1 : -1);
const ACTIONS = {
  scroll: (frame) => ['.atl-events', '.atl-lanes-body'].forEach((pane) => (find(pane).scrollTop += swing(frame) * 10)),
  zoom: (frame) =>
    find('canvas').dispatchEvent(new WheelEvent('wheel', { ctrlKey: true, clientX: 600, deltaY: swing(frame) * -20 })),
  select: () => find('.atl-events').dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowDown', bubbles: true })),
};
const root = createRoot(document.body.appendChild(document.createElement('div')));
globalThis.show = (size, lanes) => root.render(<Theme key={size + lanes}><TraceView trace={crowd(size, lanes)} /></Theme>);
globalThis.play = async (action, frames) => {
  for (let frame = 0; frame < frames; frame++) {
    ACTIONS[action](frame);
    await new Promise(requestAnimationFrame);
  }
};
`;

const { outputFiles } = await build({
  stdin: { contents: PAGE, loader: 'tsx', resolveDir: ROOT },
  bundle: true,
  write: false,
  jsx: 'automatic',
  define: { 'process.env.NODE_ENV': '"production"' },
  plugins: [inlineCss],
});

const browser = await chromium.launch({ executablePath: await browserPath() });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
await page.setContent('<!doctype html><body></body>');
await page.addScriptTag({ content: outputFiles[0].text });
const devtools = await page.context().newCDPSession(page);
// The main thread's own time, which other load on the machine does not add to.
await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
const busyMs = async () =>
  (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value * 1000;

const table = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [size, lanes] of SIZES) {
    await page.evaluate(`show(${size}, ${lanes})`);
    await page.getByText(`${Math.ceil(size / 3).toLocaleString('en-US')} updates`).waitFor();
    const row = (table[`${size} events, ${lanes} components`] ??= {});
    for (const action of ['scroll', 'zoom', 'select']) {
      await page.evaluate(`play('${action}', 20)`);
      const before = await busyMs();
      await page.evaluate(`play('${action}', ${FRAMES})`);
      const cost = Number((((await busyMs()) - before) / FRAMES).toFixed(2));
      row[`${action}, ms`] = Math.min(cost, row[`${action}, ms`] ?? Infinity);
    }
  }
}
await browser.close();
console.table(table);
