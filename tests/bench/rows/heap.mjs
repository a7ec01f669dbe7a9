import { openSide } from '../pages.mjs';
import { atMost, compare } from '../samples.mjs';

const [EARLY, LATE] = [50, 500];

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

/** The recordings in memory after 500 story switches, against those after 50. */
export async function heap(bench) {
  const { page, visit, heap: collect, devtools } = await openSide(bench, 'addon');
  const counts = [];
  for (let count = 1; count <= LATE; count++) {
    await visit(count % 2 ? 'switches--odd' : 'switches--even');
    if (count !== EARLY && count !== LATE) continue;
    await collect();
    counts.push(await countRuns(devtools));
  }
  await page.close();
  return [atMost(1, compare('recordings in memory', [counts[1]], [counts[0]], 'runs'))];
}
