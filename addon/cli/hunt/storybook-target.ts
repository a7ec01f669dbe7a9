import { replayUrl } from '../../hunt/links';
import { counted } from '../../hunt/progress';
import type { RunStory } from '../../hunt/runs';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { Driver } from './driver';
import type { FailedTests } from './failed-tests';
import { fetchStories, likeliestFirst, selectStories } from './stories';
import type { Hunting, Target } from './target';

/** How much of a budget may go into finding out which stories deserve the rest. */
const RANKING_SHARE = 1 / 3;

/** The ordinary runs of as many stories as there is time for. Each search begins with its story's. */
async function recordAll(stories: Story[], drivers: Driver[], deadline: number): Promise<Map<string, Trace>> {
  const traces = new Map<string, Trace>();
  const waiting = [...stories];
  const until = performance.now() + (deadline - performance.now()) * RANKING_SHARE;
  async function work(driver: Driver): Promise<void> {
    while (waiting.length > 0 && performance.now() < until) {
      const { id } = waiting.shift()!;
      const trace = await driver.run(id).catch(() => undefined);
      if (typeof trace === 'object') traces.set(id, trace);
    }
  }
  if (Number.isFinite(deadline)) await Promise.all(drivers.map(work));
  return traces;
}

/** Each worker has a browser of its own, so that no two runs share storage or a thread. */
export async function storybookTarget(url: string, hunting: Hunting, failed?: FailedTests): Promise<Target> {
  const { options, signal, deadline } = hunting;
  const all = await fetchStories(url, signal);
  const stories = selectStories(failed?.select(all) ?? all, options.stories, options.shard);
  const concurrency = Math.max(1, Math.min(options.workers, stories.length));
  const drivers = Array.from({ length: concurrency }, () => new Driver(url, options.timeout ?? 30_000, signal));
  const close = async (): Promise<void> => void (await Promise.all(drivers.map((driver) => driver.close())));
  try {
    for (const driver of drivers) await driver.check();
  } catch (error) {
    await close();
    throw error;
  }
  const traces = await recordAll(stories, drivers, deadline);
  const idle = [...drivers];
  return {
    title: `${counted(stories.length, 'story', 'stories')} at ${url}`,
    stories: likeliestFirst(stories, traces),
    concurrency,
    async search({ id }, work) {
      const driver = idle.pop()!;
      const run: RunStory = async (schedule) => {
        const recorded = traces.get(id);
        traces.delete(id);
        return recorded ?? driver.run(id, schedule);
      };
      const outcome = await work(run).finally(() => idle.push(driver));
      // A Storybook that has gone away is no story's fault.
      if (outcome.lost > 0 && outcome.type !== 'race') await fetchStories(url, signal);
      return outcome;
    },
    replay: ({ id }, schedule) => ({ replayUrl: replayUrl(url, id, schedule) }),
    close,
  };
}
