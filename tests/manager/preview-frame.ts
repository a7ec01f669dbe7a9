import type { Page } from '@playwright/test';

/** The frame in which the manager shows a story. */
export const previewOf = (page: Page) => page.mainFrame().childFrames()[0];

export const emit = (page: Page, name: string, payload: unknown) =>
  previewOf(page).evaluate((args) => window.__STORYBOOK_ADDONS_CHANNEL__.emit(...args), [name, payload]);

/** Waits for this story to begin in the manager, and gives its finished trace. */
export async function finished(page: Page, id: string) {
  await page.locator('#storybook-preview-iframe').waitFor({ state: 'attached' });
  const frame = await (await page.$('#storybook-preview-iframe')).contentFrame();
  await frame.waitForFunction((id) => globalThis.__ACT_TIMELINE_RECORDER__?.run?.story.id === id, id);
  return frame.evaluate((id) => globalThis.__ACT_TIMELINE__.result(id, { snapshots: 'none' }), id);
}
