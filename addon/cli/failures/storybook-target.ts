import { posix } from 'node:path';
import type { TrialResult } from '../../flow/sweep/examine';
import { shotAt, type Shot } from '../../flow/sweep/trial-screens';
import { trialQuery } from '../../hosts/storybook/shared/trial-link';
import { replayUrl } from '../../hunt/links';
import type { Trace } from '../../trace/trace';
import type { Trial } from '../../trace/trial';
import { whyNoEdits } from '../fix/storybook-runs';
import { Driver } from '../hunt/driver';
import { fetchStories, selectStories } from '../hunt/stories';
import { listNewStory, runNewStory } from './story-runs';
import { OUT_OF_TIME, type Sweeping, type Target } from './target';

/** How much of a budget may go into listing the work. */
const LISTING_SHARE = 1 / 2;

/** Each worker has a browser of its own, and each run a newly loaded page. */
export async function storybookTarget(url: string, { options, signal, deadline, progress }: Sweeping): Promise<Target> {
  const all = await fetchStories(url, signal);
  const selected = new Set(selectStories(all, options.stories, options.shard).map(({ id }) => id));
  const refusal = await whyNoEdits(url, signal);
  if (refusal && options.write) throw new Error(refusal);
  const files = new Map(all.map(({ id, importPath = '' }) => [id, posix.normalize(importPath)]));
  const concurrency = Math.max(1, Math.min(options.workers, selected.size));
  const drivers = Array.from({ length: concurrency }, () => new Driver(url, options.timeout ?? 30_000, signal));
  for (const driver of drivers) driver.initScript = listNewStory;
  const close = async (): Promise<void> => void (await Promise.all(drivers.map((driver) => driver.close())));
  const idle = [...drivers];
  const queue: ((driver: Driver) => void)[] = [];

  async function withDriver(
    until: number,
    work: (driver: Driver) => Promise<Trace | 'disabled'>,
  ): Promise<Trace | 'disabled'> {
    const driver = idle.pop() ?? (await new Promise<Driver>((resolve) => queue.push(resolve)));
    try {
      if (performance.now() >= until) throw new Error(OUT_OF_TIME);
      return await work(driver);
    } finally {
      if (queue.length > 0) queue.shift()!(driver);
      else idle.push(driver);
    }
  }

  const run = (id: string, trial: Trial | undefined, until: number): Promise<Trace | 'disabled'> =>
    withDriver(until, (driver) => ((driver.query = trialQuery(id, trial)), driver.run(id)));

  function enabled(trace: Trace | 'disabled'): Trace {
    if (trace === 'disabled') throw new Error('The story is disabled.');
    return trace;
  }

  const lastScreens = new Map<string, Shot | undefined>();
  async function list(id: string, until: number): Promise<Trace | undefined> {
    lastScreens.set(id, undefined);
    const trace = await run(id, undefined, until);
    if (trace === 'disabled') return undefined;
    const { snapshots } = trace;
    if (snapshots && !refusal) lastScreens.set(id, shotAt(snapshots, snapshots.frames.length - 1));
    return { ...trace, snapshots: undefined };
  }

  const notes: string[] = [];
  async function listAll(): Promise<Trace[]> {
    for (const driver of drivers) await driver.check();
    const until = performance.now() + (deadline - performance.now()) * LISTING_SHARE;
    let count = 0;
    const listed = all
      .filter(({ id }) => selected.has(id))
      .map(({ id }) =>
        list(id, until)
          .catch((error: Error) => void notes.push(`${id} did not run. ${error.message}`))
          .finally(() => progress(`Running the stories, to list their async work (${++count} of ${selected.size})`)),
      );
    const traces = await Promise.all(listed);
    signal.throwIfAborted();
    return traces.filter((trace) => trace !== undefined);
  }

  return {
    traces: await listAll().catch(async (error: unknown) => (await close(), Promise.reject(error as Error))),
    ...{ notes, concurrency, close },
    runTrial: ({ trace: { story } }, trial) =>
      run(story.id, trial, deadline)
        .then((trace): TrialResult => ({ trace: enabled(trace), isFresh: true }))
        .catch((error: Error) => ({ problem: error.message })),
    replay: (_, { trace: { story } }, trial) => replayUrl(url, story.id) + trialQuery(story.id, trial),
    stories: {
      refusal,
      fileOf: (id) => files.get(id)!,
      async lastScreensIn(file) {
        const ids = [...files].flatMap(([id, own]) => (own === file ? id : []));
        await Promise.allSettled(ids.filter((id) => !lastScreens.has(id)).map((id) => list(id, deadline)));
        return ids.flatMap((id) => lastScreens.get(id) ?? []);
      },
      runNew: (...story) => withDriver(deadline, (driver) => runNewStory(driver, ...story)).then(enabled),
    },
  };
}
