import { giveTrace, openSide } from './pages.mjs';

/** The stories of stories/work.stories.tsx. */
export const WORK = {
  renders: '10,000 updates that each render',
  batch: '10,000 updates in one batch',
  causes: '2,000 updates, each with a cause and a stack of its own',
  wide: '5,000 components, mounted and updated once',
};

/** What one story costs in a new page, from its selection to its end, and on to its trace file. `floor` writes `ready`. */
export async function costOf(bench, side, story, ready) {
  const { page, visit, heap, times } = await openSide(bench, side);
  if (side === 'floor') await giveTrace(page, ready);
  // Loading React and the story's module would be the same on every side, and flatter the ratio.
  await visit('work--blank');
  const before = { heap: await heap(), time: performance.now() };
  const trace = await visit(`work--${story}`);
  // The browser lays the story out, and the peer draws, in the frames that follow.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const time = performance.now() - before.time;
  const memory = (await heap()) - before.heap;
  if (side === 'scan' && !(await page.evaluate(isScanning))) throw new Error('react-scan did not attach to React.');
  await page.close();
  return { story: times.get(`work--${story}`), time, memory, trace };
}

const isScanning = () =>
  globalThis.__REACT_SCAN__?.ReactScanInternals.instrumentation?.isPaused.value === false &&
  globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__.renderers.size > 0;
