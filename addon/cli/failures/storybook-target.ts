import type { TrialResult } from '../../flow/sweep/examine';
import { trialQuery } from '../../hosts/storybook/shared/trial-link';
import { replayUrl } from '../../hunt/links';
import type { Trace } from '../../trace/trace';
import type { Trial } from '../../trace/trial';
import { Driver } from '../hunt/driver';
import { fetchStories, selectStories } from '../hunt/stories';
import { OUT_OF_TIME, type Sweeping, type Target } from './target';

/** How much of a budget may go into listing the work. */
const LISTING_SHARE = 1 / 2;

/** Each worker has a browser of its own, and each run a newly loaded page. */
export async function storybookTarget(url: string, { options, signal, deadline, progress }: Sweeping): Promise<Target> {
  const stories = selectStories(await fetchStories(url, signal), options.stories, options.shard);
  const concurrency = Math.max(1, Math.min(options.workers, stories.length));
  const drivers = Array.from({ length: concurrency }, () => new Driver(url, options.timeout ?? 30_000, signal));
  const close = async (): Promise<void> => void (await Promise.all(drivers.map((driver) => driver.close())));
  const idle = [...drivers];
  const queue: ((driver: Driver) => void)[] = [];

  async function run(id: string, trial: Trial | undefined, until: number): Promise<Trace | 'disabled'> {
    const driver = idle.pop() ?? (await new Promise<Driver>((resolve) => queue.push(resolve)));
    try {
      if (performance.now() >= until) throw new Error(OUT_OF_TIME);
      driver.query = trialQuery(id, trial);
      return await driver.run(id);
    } finally {
      if (queue.length > 0) queue.shift()!(driver);
      else idle.push(driver);
    }
  }

  const [traces, notes]: [Trace[], string[]] = [[], []];
  try {
    for (const driver of drivers) await driver.check();
    const until = performance.now() + (deadline - performance.now()) * LISTING_SHARE;
    let count = 0;
    async function list({ id }: (typeof stories)[number]): Promise<void> {
      const trace = await run(id, undefined, until).catch(
        (error: Error) => void notes.push(`${id} did not run. ${error.message}`),
      );
      progress(`Running the stories, to list their async work (${++count} of ${stories.length})`);
      if (typeof trace === 'object') traces.push({ ...trace, snapshots: undefined });
    }
    await Promise.all(stories.map(list));
    signal.throwIfAborted();
  } catch (error) {
    await close();
    throw error;
  }
  return {
    ...{ traces, notes, concurrency, close },
    runTrial: ({ trace: { story } }, trial) =>
      run(story.id, trial, deadline).then(
        (trace): TrialResult =>
          trace === 'disabled' ? { problem: 'The story is disabled.' } : { trace, isFresh: true },
        (error: Error) => ({ problem: error.message }),
      ),
    replay: (_, { trace: { story } }, trial) => replayUrl(url, story.id) + trialQuery(story.id, trial),
  };
}
