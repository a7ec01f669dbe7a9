import { printable } from '../../diagnose/format';
import { examine } from '../../flow/sweep/examine';
import { missingStories, type MissingStory } from '../../flow/sweep/missing-stories';
import { resultOf } from '../../flow/sweep/result';
import { workIn, type AsyncWork } from '../../flow/sweep/work';
import { namedBaseline } from '../../store/baseline/baseline-file';
import { Baselines } from '../../store/baseline/baselines';
import { createIgnored } from '../../store/create-ignored';
import { outputDir } from '../../store/layout';
import { projectLines } from '../../store/project-lines';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import { writeSweep, type SweepFile } from '../../store/sweep-file';
import { eventsOf } from '../../trace/queries';
import type { SweptWork } from '../../trace/sweep';
import type { Trace } from '../../trace/trace';
import { counted, storyName } from '../../ui/report/wording';
import { showProgress } from '../hunt/terminal';
import { interruptible } from '../interruptible';
import { printResult } from '../json/print';
import { commandTarget } from './command-target';
import { newStories } from './new-stories';
import { readOptions, USAGE } from './options';
import { storybookTarget } from './storybook-target';
import { asJson, asText, exitCodeOf, reportOf, storiesAsText } from './summary';
import type { Sweeping, Target } from './target';

function selectWork(all: AsyncWork[], ids: string[]): AsyncWork[] {
  const missing = ids.find((id) => !all.some((work) => work.id === id || work.name === id));
  if (missing === undefined)
    return all.filter(({ id, name }) => ids.length === 0 || ids.includes(id) || ids.includes(name));
  const known = all[0] ? ` Names look like '${all[0].id}'.` : '';
  throw new Error(`None of the selected stories or tests reaches '${missing}'.${known}`);
}

function describeFailed(traces: readonly Trace[]): string[] {
  const [first, ...others] = traces.filter(({ status }) => status === 'failed');
  if (!first) return [];
  const names = storyName(first.story) + (others.length > 0 ? ` and ${others.length} more` : '');
  const error = eventsOf(first, 'error').at(-1)?.message.trim().split('\n', 1)[0] ?? '';
  return [`${names} failed in an ordinary run, so work that comes after the failure was not tried. ${error}`.trim()];
}

async function sweep(target: Target, { options, progress }: Sweeping): Promise<[SweepFile, MissingStory[]]> {
  const all = selectWork(workIn(target.traces), options.work);
  const results = new Map<AsyncWork, SweptWork>();
  const missing = new Map<AsyncWork, MissingStory[]>();
  const waiting = [...all];
  async function worker(): Promise<void> {
    for (let work = waiting.shift(); work; work = waiting.shift()) {
      if (!options.command) progress(`Trying ${work.id} (${all.length - waiting.length} of ${all.length})`);
      const examined = await examine(work, target.runTrial, options.statuses);
      if (target.stories) missing.set(work, missingStories(examined, options.states));
      results.set(
        work,
        resultOf(examined, (reach, trial) => target.replay(work, reach, trial)),
      );
    }
  }
  await Promise.all(Array.from({ length: Math.min(all.length, target.concurrency) }, worker));
  const blind = target.traces.flatMap(({ story, unobserved: [first], sweep: facts, status }) => {
    const why = first?.reason ?? (!facts && status === 'passed' && 'Its version of the addon is too old.');
    return why ? `${storyName(story)} could not be observed. ${why}` : [];
  });
  const notes = [...target.notes, ...blind, ...describeFailed(target.traces)];
  return [
    { version: 1, work: all.map((work) => results.get(work)!), notes },
    all.flatMap((work) => missing.get(work) ?? []),
  ];
}

async function sweepAndOffer(
  target: Target,
  sweeping: Sweeping,
  secrets: KnownSecrets,
  baselines: Baselines,
): Promise<number> {
  const { options } = sweeping;
  const linesOf = projectLines(process.cwd());
  for (const trace of target.traces) secrets.learn(trace, linesOf);
  const [swept, missing] = await sweep(target, sweeping);
  const file = secrets.mask(swept);
  const isStored = options.work.length === 0;
  if (isStored) {
    createIgnored(outputDir());
    writeSweep(outputDir(), options.shard, file);
  }
  const { stories } = target;
  const offered = stories && !stories.refusal ? await newStories(missing, stories, sweeping, secrets) : undefined;
  showProgress(process.stderr, '');
  const report = reportOf(file, baselines);
  const exitCode = exitCodeOf(report);
  if (options.json) return printResult({ exitCode, ...asJson(report), ...offered });
  console.log(asText(report, isStored));
  if (offered) process.stdout.write(storiesAsText(offered, options.write));
  else if (missing.length > 0)
    console.log(`No story shows ${counted(missing.length, 'state')}, and none is offered. ${stories!.refusal}`);
  else if (options.write) console.log('--write adds stories, so it needs the --url of a Storybook.');
  return exitCode;
}

/** `act-timeline failures`. Resolves to the exit code. */
export const failures = (argv: string[]): Promise<number> =>
  interruptible('sweep', async (signal) => {
    const options = readOptions(argv);
    if (!options) return (console.log(USAGE), 0);
    const secrets = new KnownSecrets();
    const progress = (text: string): void =>
      options.command || !process.stderr.isTTY
        ? console.error(printable(secrets.maskText(text)))
        : showProgress(process.stderr, secrets.maskText(text));
    const baselines = new Baselines(process.cwd(), namedBaseline());
    const sweeping = { options, signal, progress, deadline: performance.now() + options.budget };
    const target = await (options.command
      ? commandTarget(options.command, sweeping)
      : storybookTarget(options.url!, sweeping));
    return sweepAndOffer(target, sweeping, secrets, baselines).finally(target.close);
  });
