import { openSide } from '../pages.mjs';
import { atMost, compare, field, interleave } from '../samples.mjs';

const [EARLY, LATE] = [50, 500];
/** The heap also holds the code that the engine compiles as the page warms up, so it is never exactly level. */
const LEVEL = 1.02;

/** How many runs' recordings are still in memory. */
async function countRuns(devtools) {
  const expression = 'Object.getPrototypeOf(__ACT_TIMELINE_RECORDER__.run)';
  const objectGroup = 'bench';
  const prototype = await devtools.send('Runtime.evaluate', { expression, objectGroup });
  const query = { prototypeObjectId: prototype.result.objectId, objectGroup };
  const { objects } = await devtools.send('Runtime.queryObjects', query);
  await devtools.send('Runtime.releaseObjectGroup', { objectGroup });
  return Number(/\d+/.exec(objects.description)[0]);
}

async function switchStories(bench, side) {
  const { page, visit, heap, devtools } = await openSide(bench, side);
  const sample = {};
  for (let count = 1; count <= LATE; count++) {
    await visit(count % 2 ? 'switches--odd' : 'switches--even');
    if (count !== EARLY && count !== LATE) continue;
    sample[`heap${count}`] = await heap();
    if (side === 'addon') sample[`runs${count}`] = await countRuns(devtools);
  }
  await page.close();
  return sample;
}

/** The heap after 500 story switches, against the heap after 50. */
export async function heap(bench) {
  const samples = await interleave(['bare', 'addon'], bench.rounds ?? 1, (side) => switchStories(bench, side));
  const [early, late, earlyRuns, lateRuns] = [`heap${EARLY}`, `heap${LATE}`, `runs${EARLY}`, `runs${LATE}`].map(
    (name) => field(samples, name),
  );
  const own = late.addon.map((size, round) => size - (late.bare[round] - early.bare[round]));
  return [
    compare('without the addon', late.bare, early.bare, 'MB'),
    compare('with it', late.addon, early.addon, 'MB'),
    atMost(LEVEL, compare('with it, less the growth without it', own, early.addon, 'MB')),
    atMost(1, compare('recordings in memory', lateRuns.addon, earlyRuns.addon, 'runs')),
  ];
}
