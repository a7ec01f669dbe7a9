import type { Page } from 'playwright';

/** Shorter than the test-runner's default timeout of 15 s, so that the runner gets to report its own error. */
const TIMEOUT_MS = 10_000;

const WAIT = `Promise.race([
  globalThis.__STORYBOOK_PREVIEW__?.ready?.(),
  new Promise((resolve) => setTimeout(resolve, ${TIMEOUT_MS})),
]).then(() => {}, () => {})`;

const ready = new WeakSet<Page>();

/**
 * The runner may select a page's first story before the preview has its index. Storybook then starts to render that
 * story twice, and the clean-up of one render can end the trace of the other. A preview that never gets ready is left
 * for the runner to report.
 */
export async function previewReady(page: Page): Promise<void> {
  if (ready.has(page)) return;
  await page.evaluate(WAIT);
  ready.add(page);
}
