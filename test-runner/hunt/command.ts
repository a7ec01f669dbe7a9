import { join } from 'node:path';
import { printable } from '../../addon/diagnose/format';
import { replayUrl } from '../../addon/hunt/links';
import { counted, describeProgress } from '../../addon/hunt/progress';
import { OUT_OF_TIME, search, type Outcome } from '../../addon/hunt/search';
import type { Story } from '../../addon/trace/events';
import { Driver } from './driver';
import { writeHunt, type HuntFile } from './hunt-file';
import { readOptions, USAGE, type HuntOptions } from './options';
import { fetchStories, selectStories } from './stories';
import { outcomeLines, print, showProgress, summary } from './terminal';

const DIRECTORY = 'act-timeline';
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function note(file: HuntFile, story: Story, outcome: Outcome, url: string): void {
  const storyId = story.id;
  if (outcome.type === 'race') {
    const link = replayUrl(url, storyId, outcome.race.schedule);
    file.races.push({ storyId, story, ...outcome.race, replayUrl: link, runs: outcome.runs });
  } else if (outcome.type === 'broken') file.broken.push({ storyId, error: outcome.error });
  else if (outcome.type === 'unfinished') file.unfinished.push({ storyId, reason: outcome.reason });
  else file[outcome.type].push(storyId);
}

async function huntStories(options: HuntOptions, driver: Driver, signal: AbortSignal): Promise<number> {
  const { url, runs, seed, shard } = options;
  const deadline = performance.now() + options.budget;
  const stories = selectStories(await fetchStories(url, signal), options.stories, shard);
  await driver.check();

  const file: HuntFile = { version: 1, races: [], broken: [], unfinished: [], passed: [], skipped: [], seed };
  let done = 0;
  const save = (reason = 'the hunt had not reached it') => {
    const rest = stories.slice(done).map(({ id }) => ({ storyId: id, reason }));
    const whole = { ...file, unfinished: [...file.unfinished, ...rest] };
    writeHunt(DIRECTORY, shard, whole);
    return whole;
  };
  save();
  print(`Hunting ${counted(stories.length, 'story', 'stories')} at ${url}, seed ${seed}`);

  let stopped: string | undefined;
  try {
    for (const story of stories) {
      const left = deadline - performance.now();
      if (left <= 0) break;
      // Random schedules may use a story's share of the time, and never what the other stories' plans need.
      const shareEnds = performance.now() + left / (stories.length - done);
      const heading = `[${done + 1}/${stories.length}] ${story.id}`;
      const outcome = await search((schedule) => driver.run(story.id, schedule), {
        runs,
        seed,
        signal,
        hasTime: (stage) => performance.now() < (stage === 'planned' ? deadline : shareEnds),
        onRun: (stage, run) => showProgress(`${heading}: ${describeProgress(stage, run, runs)}`),
      });
      // A Storybook that has gone away is no story's fault.
      if (outcome.lost > 0 && outcome.type !== 'race') await fetchStories(url, signal);
      note(file, story, outcome, url);
      done += 1;
      if (outcome.type === 'race' || outcome.type === 'broken') save();
      print(...outcomeLines(heading, outcome, file.races.at(-1)?.replayUrl));
    }
  } catch (error) {
    stopped = (error as Error).message;
  }

  const whole = save(stopped ?? OUT_OF_TIME);
  if (done < stories.length) print('', `Stopped before the end: ${stopped ?? OUT_OF_TIME}`);
  print('', `${summary(whole)}. See ${join(DIRECTORY, 'hunt.json')}`);
  if (file.races.length + file.broken.length > 0) return 1;
  const undecided = file.unfinished.some(({ reason }) => reason !== OUT_OF_TIME);
  return stopped !== undefined || undecided || (done === 0 && stories.length > 0) ? 2 : 0;
}

/** `act-timeline hunt`. Takes the arguments that follow that word, and resolves to the exit code. */
export async function hunt(argv: string[]): Promise<number> {
  const interrupt = new AbortController();
  const stop = () => interrupt.abort(new Error('the hunt was interrupted'));
  // Not `once`: a terminal and npm each send the signal, and the second would end the process before it has saved.
  for (const name of SIGNALS) process.on(name, stop);
  let driver: Driver | undefined;
  try {
    const options = readOptions(argv);
    if (!options) {
      print(...USAGE.split('\n'));
      return 0;
    }
    driver = new Driver(options.url, options.timeout, interrupt.signal);
    return await huntStories(options, driver, interrupt.signal);
  } catch (error) {
    console.error(`act-timeline hunt: ${printable((error as Error).message)}`);
    return 2;
  } finally {
    await driver?.close();
    for (const name of SIGNALS) process.off(name, stop);
  }
}
