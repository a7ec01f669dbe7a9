import { printable } from '../../diagnose/format';
import { examine } from '../../flow/sweep/examine';
import { resultOf } from '../../flow/sweep/result';
import { workIn, type AsyncWork } from '../../flow/sweep/work';
import { namedBaseline } from '../../store/baseline/baseline-file';
import { Baselines } from '../../store/baseline/baselines';
import { createIgnored } from '../../store/create-ignored';
import { outputDir } from '../../store/layout';
import { projectLines } from '../../store/project-lines';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import { writeSweep, type SweepFile } from '../../store/sweep-file';
import type { SweptWork } from '../../trace/sweep';
import type { Trace } from '../../trace/trace';
import { storyName } from '../../ui/report/wording';
import { showProgress } from '../hunt/terminal';
import { interruptible } from '../interruptible';
import { printResult } from '../json/print';
import { commandTarget } from './command-target';
import { readOptions, USAGE } from './options';
import { storybookTarget } from './storybook-target';
import { asJson, asText, exitCodeOf, reportOf } from './summary';
import type { Sweeping, Target } from './target';

function selectWork(all: AsyncWork[], ids: string[]): AsyncWork[] {
  const missing = ids.find((id) => !all.some((work) => work.id === id));
  if (missing === undefined) return all.filter(({ id }) => ids.length === 0 || ids.includes(id));
  const known = all[0] ? ` Names look like '${all[0].id}'.` : '';
  throw new Error(`None of the selected stories or tests reaches '${missing}'.${known}`);
}

function describeFailed(traces: readonly Trace[]): string[] {
  const [first, ...others] = traces.filter(({ status }) => status === 'failed');
  if (!first) return [];
  const names = storyName(first.story) + (others.length > 0 ? ` and ${others.length} more` : '');
  return [`${names} failed in an ordinary run, so work that comes after the failure was not tried.`];
}

async function sweep(target: Target, { options, progress }: Sweeping): Promise<SweepFile> {
  const all = selectWork(workIn(target.traces), options.work);
  const results = new Map<AsyncWork, SweptWork>();
  const waiting = [...all];
  async function worker(): Promise<void> {
    for (let work = waiting.shift(); work; work = waiting.shift()) {
      if (!options.command) progress(`Trying ${work.id} (${all.length - waiting.length} of ${all.length})`);
      const examined = await examine(work, target.runTrial, options.statuses);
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
  return { version: 1, work: all.map((work) => results.get(work)!), notes };
}

/** `act-timeline failures`. Resolves to the exit code. */
export const failures = (argv: string[]): Promise<number> =>
  interruptible('sweep', async (signal) => {
    const options = readOptions(argv);
    if (!options) return (console.log(USAGE), 0);
    const baselines = new Baselines(process.cwd(), namedBaseline());
    const secrets = new KnownSecrets();
    const progress = (text: string): void =>
      options.command ? console.error(printable(text)) : showProgress(process.stderr, secrets.maskText(text));
    const sweeping = { options, signal, progress, deadline: performance.now() + options.budget };
    const target = await (options.command
      ? commandTarget(options.command, sweeping)
      : storybookTarget(options.url!, sweeping));
    const linesOf = projectLines(process.cwd());
    for (const trace of target.traces) secrets.learn(trace, linesOf);
    const file = secrets.mask(await sweep(target, sweeping).finally(target.close));
    const isStored = options.work.length === 0;
    if (isStored) {
      createIgnored(outputDir());
      writeSweep(outputDir(), options.shard, file);
    }
    const report = reportOf(file, baselines);
    const exitCode = exitCodeOf(report);
    if (options.json) return printResult({ exitCode, ...asJson(report) });
    console.log(asText(report, isStored));
    return exitCode;
  });
