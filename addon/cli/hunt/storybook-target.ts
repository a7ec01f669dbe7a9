import { replayUrl } from '../../hunt/links';
import { counted } from '../../hunt/progress';
import { Driver } from './driver';
import type { HuntOptions } from './options';
import { fetchStories, selectStories } from './stories';
import type { Target } from './target';

/** Each worker has a browser of its own, so that no two runs share storage or a thread. */
export async function storybookTarget(url: string, options: HuntOptions, signal: AbortSignal): Promise<Target> {
  const stories = selectStories(await fetchStories(url, signal), options.stories, options.shard);
  const concurrency = Math.max(1, Math.min(options.workers, stories.length));
  const drivers = Array.from({ length: concurrency }, () => new Driver(url, options.timeout ?? 30_000, signal));
  const close = async (): Promise<void> => void (await Promise.all(drivers.map((driver) => driver.close())));
  try {
    for (const driver of drivers) await driver.check();
  } catch (error) {
    await close();
    throw error;
  }
  const idle = [...drivers];
  return {
    title: `${counted(stories.length, 'story', 'stories')} at ${url}`,
    stories,
    concurrency,
    async search({ id }, work) {
      const driver = idle.pop()!;
      const outcome = await work((schedule) => driver.run(id, schedule)).finally(() => idle.push(driver));
      // A Storybook that has gone away is no story's fault.
      if (outcome.lost > 0 && outcome.type !== 'race') await fetchStories(url, signal);
      return outcome;
    },
    replay: ({ id }, schedule) => ({ replayUrl: replayUrl(url, id, schedule) }),
    close,
  };
}
