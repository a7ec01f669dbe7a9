import { expect, test } from '@playwright/test';
import { eventsOf, updates } from '../../addon/trace/queries';
import { openPreview, traceOf, urls } from '../harness';

/** The end of each kind's chain of causes, after the click. */
const CAUSES = {
  'stream reader': /GET \/work\/stream .* → stream/,
  'stream iterator': /POST \/work\/stream .* → stream/,
  'stream sink': /GET \/work\/stream .* → stream/,
  transition: /Starter set `started` → opacity transition of p "Styled"/,
  'CSS animation': /Starter set `started` → work animation of p "Styled"/,
  finished: /animation of button "Start"/,
  onfinish: /animation of button "Start"/,
  FileReader: /FileReader\.readAsText\(\)/,
  Blob: /Blob\.text\(\)/,
  toBlob: /canvas\.toBlob\(\)/,
  'new Image': /image \/work\/picture\S+/,
  decode: /decoding of image \/work\/picture\S+/,
  img: /Starter set `started` → image \/work\/picture\S+/,
  script: /script \/work\/script\S+/,
  IndexedDB: /indexedDB\.open\(\) → IndexedDB transaction on notes/,
  import: /import\("\.\/lazy-module"\)/,
  postTask: /scheduler\.postTask\(\)/,
  worker: /message to a Worker/,
  port: /message to a Worker/,
  ResizeObserver: /ResizeObserver on p "Observed"/,
  IntersectionObserver: /IntersectionObserver on p "Observed"/,
  frames: /animation frame/,
  ref: /Attached set `node` → effect of Attached → animation frame/,
  RxJS: /40 ms timer in rxjs/,
  GraphQL: /Menu at \/work\/graphql \(200, .*\)/,
};

let nth = 0;

async function run(page, story, name) {
  await page.evaluate((given) => (window.CASE = given), { name, nth: nth++ });
  const trace = await traceOf(page, `work--${story}`, { snapshots: 'none' });
  expect
    .soft([trace.status, trace.unobserved, updates(trace).filter(({ cause }) => cause === undefined)], name)
    .toEqual(['passed', [], []]);
  return trace;
}

test.beforeEach(({ page }) => openPreview(page, urls.fixtures));

test('one-off work keeps the settle window open, and is the cause of a late update', async ({ page }) => {
  for (const [name, cause] of Object.entries(CAUSES)) {
    const { findings } = await run(page, 'ends-early', name);
    const chain = new RegExp(`(^fireEvent\\.click.*|^mount) → ${cause.source} → tests/work/work\\.stories\\.tsx:\\d+$`);
    expect
      .soft(findings, name)
      .toMatchObject([{ rule: 'late-update', severity: 'error', cause: expect.stringMatching(chain) }]);
  }
});

test('settled() waits for it, and for the update that it leads to', async ({ page }) => {
  for (const name of Object.keys(CAUSES)) expect.soft((await run(page, 'settles', name)).findings, name).toEqual([]);
});

test('what never ends fails no settled(), lets the window close, and is no finding', async ({ page }) => {
  for (const name of ['spinner', 'frames', 'stream', 'EventSource', 'WebSocket', 'worker']) {
    const trace = await run(page, 'never-ends', name);
    const { at, end } = eventsOf(trace, 'phase').at(-1);
    expect.soft(trace.findings, name).toEqual([]);
    expect.soft(end - at, name).toBeLessThan(10_000);
  }
});

test('a dev server follows import() too', async ({ page }) => {
  await openPreview(page, urls.dev);
  expect((await run(page, 'ends-early', 'import')).findings).toMatchObject([
    { cause: expect.stringContaining('import("./lazy-module")') },
  ]);
});
