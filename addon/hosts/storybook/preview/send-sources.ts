import type { Sources } from '../../../record/locate/sources';
import { EVENTS } from '../shared/channel-events';
import type { Feature } from './story-session';

const SCRIPT = /\.[cm]?[jt]sx?(\?|$)/;

const served = new WeakSet<Sources>();

/** Returns a function that lists the page's scripts, newest first. The browser's own list stops at 250 resources. */
function watchScripts(): () => string[] {
  const urls = new Set<string>();
  const note = (entries: PerformanceEntry[]): void => {
    for (const { name } of entries) if (SCRIPT.test(name)) urls.add(name);
  };
  const observer = new PerformanceObserver((list) => note(list.getEntries()));
  observer.observe({ type: 'resource', buffered: true });
  return () => {
    note(observer.takeRecords());
    return [...urls].reverse();
  };
}

/** Loads a story's modules without running it. False if this Storybook has no such story. */
async function loadStory(storyId: string): Promise<boolean> {
  const preview = Reflect.get(globalThis, '__STORYBOOK_PREVIEW__') as {
    loadStory(which: { storyId: string }): Promise<unknown>;
  };
  try {
    await preview.loadStory({ storyId });
    return true;
  } catch {
    return false;
  }
}

/** Reads source maps until one contains the file, starting with the scripts that have a similar name. */
async function findFile(sources: Sources, file: string, scripts: string[]): Promise<void> {
  const name = file.replace(/^.*\/|\.\w+$/g, '');
  for (const url of new Set([...scripts.filter((url) => url.includes(name)), ...scripts])) {
    if (sources.textOf(file) !== undefined) return;
    await sources.readScript?.(url);
  }
}

/**
 * Sends source text to the panel on request, with `null` for a file that is unavailable. It answers for the lifetime of
 * the page and for any story, since the panel may show a trace file from a story that has not run here.
 */
export const sendSources: Feature = ({ recorder, sources, channel, headless }) => {
  if (headless || !channel || served.has(sources)) return;
  served.add(sources);
  const scripts = recorder.asTooling(watchScripts);

  async function send(files: string[], storyId: string): Promise<void> {
    const missing = files.filter((file) => sources.textOf(file) === undefined);
    if (missing.length > 0 && (await loadStory(storyId)))
      for (const file of missing) await findFile(sources, file, scripts());
    const texts = Object.fromEntries(files.map((file) => [file, sources.textOf(file) ?? null]));
    channel!.emit(EVENTS.sources, JSON.stringify(texts));
  }
  channel.on(
    EVENTS.askSources,
    ({ files, storyId }: { files: string[]; storyId: string }) => void recorder.asTooling(() => send(files, storyId)),
  );
};
