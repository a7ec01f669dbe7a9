import { startDevServer } from '../../../scripts/test/dev-server.mjs';
import { CONFIG } from '../builds.mjs';
import { NAMES, SIZES, writeStories } from '../library/files.mjs';
import { copyWork } from '../released.mjs';
import { againstReleased, atMost, compare, field, interleave } from '../samples.mjs';
import { floorOf, timeTestStorybook } from '../test-storybook.mjs';

const ENV = { BENCH_LIBRARY: '1' };

/** Short stories on a component library, from a dev server as under Storybook's Vitest addon. */
export async function library(bench) {
  writeStories();
  copyWork(bench.checkouts.released);
  const addon = await startDevServer(CONFIG, { ...ENV, WITHOUT_ADDON: '' });
  const released = await startDevServer(CONFIG, { ...ENV, WITHOUT_ADDON: '' }, bench.checkouts.released);
  const bare = await startDevServer(CONFIG, { ...ENV, WITHOUT_ADDON: '1' });
  try {
    const served = { ...bench, urls: { addon: addon.url, released: released.url, bare: bare.url } };
    // Each server transforms the modules once.
    for (const side of ['bare', 'addon', 'released']) await timeTestStorybook(served, side, SIZES, ['Menu'], ENV);
    const samples = await interleave(['bare', 'addon', 'released', 'tracing'], bench.rounds ?? 3, (side) =>
      timeTestStorybook(served, side, NAMES.length * SIZES, [], ENV),
    );
    const [command, tests] = [field(samples, 'command'), field(samples, 'tests')];
    return [
      compare('the whole command', command.addon, command.bare, 's'),
      atMost(1.2, compare('its tests alone', tests.addon, tests.bare, 's')),
      floorOf(samples),
      atMost(1, compare('its tests alone, against Playwright tracing', tests.addon, tests.tracing, 's')),
      againstReleased('its tests alone', tests, 's'),
    ];
  } finally {
    await Promise.all([addon.stop(), released.stop(), bare.stop()]);
  }
}
