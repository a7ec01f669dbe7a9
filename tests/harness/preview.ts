import type { Page } from '@playwright/test';
import type { ResultOptions } from '../../addon/session/session';
import type { Trace } from '../../addon/trace/trace';

interface PreviewWindow {
  __STORYBOOK_PREVIEW__?: { ready(): Promise<unknown>; currentSelection?: { storyId: string } };
  __STORYBOOK_ADDONS_CHANNEL__: {
    on(name: string, listener: (payload: never) => void): void;
    off(name: string, listener: (payload: never) => void): void;
    emit(name: string, payload: unknown): void;
  };
}

/** Opens a Storybook's iframe.html with no story selected. `query` goes after the `?`. */
export async function openPreview(page: Page, url: string, query = ''): Promise<void> {
  await page.goto(`${url}/iframe.html${query && `?${query}`}`);
  await page.waitForFunction(() => (window as unknown as PreviewWindow).__STORYBOOK_PREVIEW__);
  await page.evaluate(async () => void (await (window as unknown as PreviewWindow).__STORYBOOK_PREVIEW__!.ready()));
}

/** Runs a story in the open preview, again if it is the current one, until Storybook calls it finished. */
export async function showStory(page: Page, storyId: string): Promise<void> {
  await page.evaluate((storyId) => {
    const { __STORYBOOK_ADDONS_CHANNEL__: channel, __STORYBOOK_PREVIEW__: preview } =
      window as unknown as PreviewWindow;
    return new Promise<void>((resolve, reject) => {
      const finished = (story: { storyId: string }) => story.storyId === storyId && end(resolve);
      const missing = () => end(() => reject(new Error(`The story ${storyId} is missing or does not load.`)));
      const end = (settle: () => void) => {
        channel.off('storyFinished', finished);
        channel.off('storyMissing', missing);
        settle();
      };
      channel.on('storyFinished', finished);
      channel.on('storyMissing', missing);
      if (preview?.currentSelection?.storyId === storyId) channel.emit('forceRemount', { storyId });
      else channel.emit('setCurrentStory', { storyId, viewMode: 'story' });
    });
  }, storyId);
}

/** Runs a story in the open preview and gives its finished trace, whether play passed or threw. */
export async function traceOf(page: Page, storyId: string, options?: ResultOptions): Promise<Trace> {
  await showStory(page, storyId);
  const json = await page.evaluate(
    async ({ storyId, options }) =>
      JSON.stringify((await globalThis.__ACT_TIMELINE__?.result(storyId, options)) ?? null),
    { storyId, options },
  );
  const result = JSON.parse(json) as Trace | 'disabled' | null;
  if (result === null || result === 'disabled')
    throw new Error(`${storyId} has no trace: ${result ?? 'not recorded'}.`);
  return result;
}

/** The ids of a Storybook's stories that begin with `prefix`. */
export async function storyIds(url: string, prefix = ''): Promise<string[]> {
  const index = (await (await fetch(`${url}/index.json`)).json()) as {
    entries: Record<string, { id: string; type: string }>;
  };
  return Object.values(index.entries)
    .filter(({ id, type }) => type === 'story' && id.startsWith(prefix))
    .map(({ id }) => id);
}
