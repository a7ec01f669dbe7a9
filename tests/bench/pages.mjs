import { chromium } from 'playwright';
import { importSource } from '../../scripts/source.mjs';
import { browserPath } from '../harness/browser.mjs';

const { openPreview } = await importSource('tests/harness/preview.ts');
const { fetchTrace } = await importSource('addon/hosts/storybook/headless/fetch-trace.ts');
const { writeTrace } = await importSource('addon/store/write-trace.ts');

/** A browser that can target nothing but this machine, which keeps the peer's telemetry in. */
export const launch = async () =>
  chromium.launch({
    executablePath: await browserPath(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'],
  });

/** Reads a page's processor time in milliseconds, which other load adds little to, and its heap in megabytes. */
export async function gauges(page) {
  const devtools = await page.context().newCDPSession(page);
  let counting;
  return {
    devtools,
    async busy() {
      // Not for development React: from here on, each of its `console.timeStamp` calls sends a message.
      await (counting ??= devtools.send('Performance.enable', { timeDomain: 'threadTicks' }));
      const { metrics } = await devtools.send('Performance.getMetrics');
      return metrics.find(({ name }) => name === 'ThreadTime').value * 1000;
    },
    async heap() {
      // What a finalizer lets go of is collected the second time.
      await devtools.send('HeapProfiler.collectGarbage');
      await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).usedSize / 1e6;
    },
  };
}

/** Runs in the page. Gives the story's status and its time. */
function play(storyId) {
  const channel = globalThis.__STORYBOOK_ADDONS_CHANNEL__;
  const began = performance.now();
  return new Promise((resolve) => {
    channel.on('storyFinished', function finished(story) {
      if (story.storyId !== storyId) return;
      channel.off('storyFinished', finished);
      resolve({ status: story.status, time: performance.now() - began });
    });
    channel.emit('setCurrentStory', { storyId, viewMode: 'story' });
  });
}

/** Runs in the page. What no recorder can do without: a DevTools hook, and the stacks of an update and its cause. */
function installFloor() {
  globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__ = { supportsFiber: true, inject: () => 1, onCommitFiberRoot() {} };
  globalThis.takeStack = () => Error.captureStackTrace({});
}

/** Has a page without the addon give out a trace that is ready. */
export const giveTrace = (page, trace) =>
  page.evaluate((json) => {
    // Events from one line share their source, as the addon's do.
    const sources = {};
    const ready = JSON.parse(json, (key, value) => (value?.line ? (sources[JSON.stringify(value)] ??= value) : value));
    globalThis.__ACT_TIMELINE__ = { result: async () => ready };
  }, JSON.stringify(trace));

/**
 * A new preview with nothing cached. `side` is `addon`, `released`, `bare`, `scan`, which is `bare` with react-scan, or `floor`,
 * which is `bare` with the least that any recorder needs.
 */
export async function openSide({ browser, urls, scratch }, side) {
  const page = await browser.newPage();
  if (side === 'floor') await page.addInitScript(installFloor);
  await openPreview(page, urls[side === 'floor' ? 'bare' : side]);
  const times = new Map();
  return {
    page,
    /** By story: from its selection until Storybook calls it finished. */
    times,
    ...(await gauges(page)),
    /** Runs a story. With the addon, also takes its trace and writes the file, as the test-runner's hooks do. */
    async visit(id, snapshots = 'problems') {
      const { status, time } = await page.evaluate(play, id);
      times.set(id, time);
      if (status !== 'success') throw new Error(`${id} failed on the side "${side}".`);
      if (side === 'bare' || side === 'scan') return undefined;
      const trace = await fetchTrace(page, { id }, { snapshots });
      if (trace.status !== 'passed' || trace.unobserved.length > 0 || trace.cut)
        throw new Error(`${id} was not recorded in full: ${JSON.stringify(trace.unobserved)}`);
      writeTrace(scratch, trace, { id: 'bench' });
      return trace;
    },
  };
}
