import { join } from 'node:path';
import { describeProgress } from '../../hunt/progress';
import { OUT_OF_TIME, search } from '../../hunt/search';
import { namedBaseline } from '../../store/baseline/baseline-file';
import { Baselines } from '../../store/baseline/baselines';
import { isKnownRace } from '../../store/baseline/races';
import { writeHunt, type HuntFailure, type HuntFile } from '../../store/hunt-file';
import { outputDir } from '../../store/layout';
import { projectLines } from '../../store/project-lines';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { interruptible } from '../interruptible';
import { printResult } from '../json/print';
import { CannotFail } from './cannot-fail';
import { commandTarget } from './command-target';
import { FailedTests } from './failed-tests';
import { asJson } from './json';
import { readOptions, USAGE } from './options';
import { emptyHunt, hasFound, note, whyIncomplete } from './results';
import { storybookTarget } from './storybook-target';
import type { Hunting, Target } from './target';
import { cannotFailLines, outcomeLines, print, showProgress, summary, troubleLines } from './terminal';

async function huntIn(target: Target, hunting: Hunting, failed: FailedTests | undefined): Promise<number> {
  const { options, deadline, signal, baselines } = hunting;
  const { runs, shard } = options;
  const { stories, concurrency, isTainted } = target;
  const output = options.json ? process.stderr : process.stdout;
  const file = emptyHunt(options.seed);
  const secrets = new KnownSecrets();
  const linesOf = projectLines(process.cwd());
  const say = (...lines: string[]): void => print(output, ...lines.map(secrets.maskText));
  const cannotFail = new CannotFail(target.finished);
  function learn(run: Trace | 'disabled'): typeof run {
    if (run === 'disabled') return run;
    secrets.learn(run, linesOf);
    cannotFail.learn(run);
    return run;
  }
  const isKnown = (race: HuntFailure): boolean => isKnownRace(baselines, race);
  target.traces?.forEach(learn);
  const waiting = [...stories];
  const open = new Set(stories);
  function problems(): Pick<HuntFile, 'broken' | 'unfinished'> {
    const { broken = [], unfinished = [] } = target.problems?.() ?? {};
    const reason = `it failed in ${options.from}, and is not among the selected tests that load React`;
    return { broken, unfinished: [...unfinished, ...(failed?.missing ?? []).map((storyId) => ({ storyId, reason }))] };
  }
  function save(reason = 'the hunt had not reached it'): HuntFile {
    const { broken, unfinished } = problems();
    const whole = {
      ...file,
      cannotFail: cannotFail.entries,
      broken: [...file.broken, ...broken],
      unfinished: [...file.unfinished, ...unfinished, ...[...open].map(({ id }) => ({ storyId: id, reason }))],
    };
    writeHunt(outputDir(), shard, secrets.mask(whole));
    return whole;
  }
  save();
  say(`Hunting ${target.title}`);

  async function huntOne(story: Story): Promise<void> {
    const name = options.command ? `${story.title} / ${story.name}` : story.id;
    const heading = (): string => `[${stories.length - open.size + 1}/${stories.length}] ${name}`;
    const outcome = await target.search(story, (run) =>
      search((schedule, context) => run(schedule, context).then(learn), {
        ...{ runs, signal, isTainted, hasFailed: failed !== undefined, failed: failed?.traceOf(story) },
        hasTime: () => performance.now() < deadline,
        onRun: (stage, run) =>
          showProgress(output, `${secrets.maskText(heading())}: ${describeProgress(stage, run, runs)}`),
      }),
    );
    const races = note(file, story, outcome, target).map((race) => ({ ...race, isKnown: isKnown(race) }));
    say(...outcomeLines(heading(), outcome, races));
    open.delete(story);
    if (/^(race|flaky|broken)$/.test(outcome.type)) save();
  }

  let stopped: string | undefined;
  async function work(): Promise<void> {
    // The tests of a command share their runs, so all of those searches have to begin.
    while (waiting.length > 0 && stopped === undefined && (options.command || performance.now() < deadline))
      await huntOne(waiting.shift()!).catch((error: Error) => (stopped ??= error.message));
  }
  await Promise.all(Array.from({ length: concurrency }, work));

  const whole = save(stopped ?? OUT_OF_TIME);
  const incomplete = whyIncomplete(whole);
  say(...troubleLines(problems()), ...cannotFailLines(whole));
  if (open.size > 0) say('', `Stopped before the end: ${stopped ?? OUT_OF_TIME}`);
  if (incomplete) say('', incomplete);
  print(output, '', `${summary(whole, isKnown)}. See ${join(outputDir(), 'hunt.json')}`);
  const undecided = whole.unfinished.some(({ reason }) => reason !== OUT_OF_TIME);
  const hasNoResult = open.size === stories.length && stories.length > 0;
  const isPartial = stopped !== undefined || undecided || hasNoResult || (options.strict && incomplete);
  const exitCode = hasFound(whole, isKnown) ? 1 : isPartial ? 2 : 0;
  if (!options.json) return exitCode;
  return printResult(secrets.mask({ exitCode, ...asJson(whole, isKnown, options.command !== undefined) }));
}

/** `act-timeline hunt`. Takes the arguments that follow that word, and resolves to the exit code. */
export const hunt = (argv: string[]): Promise<number> =>
  interruptible('hunt', async (signal) => {
    const options = readOptions(argv);
    if (!options) {
      console.log(USAGE);
      return 0;
    }
    const { command, url, from, budget } = options;
    const failed = from === undefined ? undefined : new FailedTests(from);
    if (failed?.isEmpty) {
      const result = {
        exitCode: options.strict ? 2 : 0,
        summary: `No test failed in ${from}, so there is nothing to hunt.`,
      };
      if (options.json) return printResult(result);
      print(process.stdout, result.summary);
      return result.exitCode;
    }
    const baselines = new Baselines(process.cwd(), namedBaseline());
    const hunting = { options, signal, baselines, deadline: performance.now() + budget };
    const target = await (command ? commandTarget(command, hunting, failed) : storybookTarget(url!, hunting, failed));
    return huntIn(target, hunting, failed).finally(target.close);
  });
