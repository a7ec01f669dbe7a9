import { join } from 'node:path';
import { describeProgress } from '../../hunt/progress';
import { OUT_OF_TIME, search, type Outcome } from '../../hunt/search';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { interruptible } from '../interruptible';
import { projectLines } from '../../store/project-lines';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import { outputDir } from '../../store/layout';
import { commandTarget } from './command-target';
import { writeHunt, type HuntFile } from '../../store/hunt-file';
import { readOptions, USAGE, type HuntOptions } from './options';
import { storybookTarget } from './storybook-target';
import type { Target } from './target';
import { outcomeLines, print, showProgress, summary, troubleLines } from './terminal';

function note(file: HuntFile, story: Story, outcome: Outcome, target: Target): void {
  const storyId = story.id;
  if (outcome.type === 'race') {
    const replay = target.replay(story, outcome.race.schedule);
    file.races.push({ storyId, story, ...outcome.race, ...replay, runs: outcome.runs });
  } else if (outcome.type === 'broken') file.broken.push({ storyId, error: outcome.error });
  else if (outcome.type === 'unfinished') file.unfinished.push({ storyId, reason: outcome.reason });
  else file[outcome.type].push(storyId);
}

async function huntIn(target: Target, options: HuntOptions, deadline: number, signal: AbortSignal): Promise<number> {
  const { runs, seed, shard } = options;
  const { stories, concurrency, total } = target;
  const file: HuntFile = { version: 1, races: [], broken: [], unfinished: [], passed: [], skipped: [], seed };
  const secrets = new KnownSecrets();
  const linesOf = projectLines(process.cwd());
  const say = (...lines: string[]): void => print(...lines.map(secrets.maskText));
  const learn = (run: Trace | 'disabled'): typeof run => (run === 'disabled' || secrets.learn(run, linesOf), run);
  target.traces?.forEach(learn);
  const waiting = [...stories];
  const open = new Set(stories);
  const save = (reason = 'the hunt had not reached it') => {
    const { broken = [], unfinished = [] } = target.problems?.() ?? {};
    const whole = {
      ...file,
      broken: [...file.broken, ...broken],
      unfinished: [...file.unfinished, ...unfinished, ...[...open].map(({ id }) => ({ storyId: id, reason }))],
    };
    writeHunt(outputDir(), shard, secrets.mask(whole));
    return whole;
  };
  save();
  say(`Hunting ${target.title}, seed ${seed}`);

  async function huntOne(story: Story): Promise<void> {
    // Random schedules may use a story's share of the time, and never what the other stories' plans need.
    const shareEnds = performance.now() + (deadline - performance.now()) / Math.ceil(open.size / concurrency);
    const name = options.command ? `${story.title} / ${story.name}` : story.id;
    const heading = (): string => `[${stories.length - open.size + 1}/${stories.length}] ${name}`;
    const outcome = await target.search(story, (run) =>
      search((schedule) => run(schedule).then(learn), {
        ...{ runs, total, seed, signal },
        hasTime: (stage) => performance.now() < (stage === 'planned' ? deadline : shareEnds),
        onRun: (stage, run) => showProgress(`${secrets.maskText(heading())}: ${describeProgress(stage, run, runs)}`),
      }),
    );
    note(file, story, outcome, target);
    const race = file.races.at(-1);
    say(...outcomeLines(heading(), outcome, race?.replayUrl ?? race?.replayCommand));
    open.delete(story);
    if (outcome.type === 'race' || outcome.type === 'broken') save();
  }

  let stopped: string | undefined;
  async function work(): Promise<void> {
    // The tests of a command share their runs, so all of those searches have to begin.
    while (waiting.length > 0 && stopped === undefined && (options.command || performance.now() < deadline))
      await huntOne(waiting.shift()!).catch((error: Error) => (stopped ??= error.message));
  }
  await Promise.all(Array.from({ length: concurrency }, work));

  const whole = save(stopped ?? OUT_OF_TIME);
  if (target.problems) say(...troubleLines(target.problems()));
  if (open.size > 0) say('', `Stopped before the end: ${stopped ?? OUT_OF_TIME}`);
  print('', `${summary(whole)}. See ${join(outputDir(), 'hunt.json')}`);
  if (whole.races.length + whole.broken.length > 0) return 1;
  const undecided = whole.unfinished.some(({ reason }) => reason !== OUT_OF_TIME);
  return stopped !== undefined || undecided || (open.size === stories.length && stories.length > 0) ? 2 : 0;
}

/** `act-timeline hunt`. Takes the arguments that follow that word, and resolves to the exit code. */
export const hunt = (argv: string[]): Promise<number> =>
  interruptible('hunt', async (signal) => {
    const options = readOptions(argv);
    if (!options) {
      print(...USAGE.split('\n'));
      return 0;
    }
    const deadline = performance.now() + options.budget;
    const { command, url } = options;
    const target = await (command ? commandTarget(command, options, signal) : storybookTarget(url!, options, signal));
    return huntIn(target, options, deadline, signal).finally(target.close);
  });
