import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { TrialResult } from '../../flow/sweep/examine';
import type { Reach } from '../../flow/sweep/work';
import { SWEEP, type GivenTrial, type StoredTrial } from '../../hosts/runners/trials';
import { rebase } from '../../store/rebase';
import { counted } from '../../ui/report/wording';
import { selectStories } from '../hunt/stories';
import { ownCommand } from '../own-command';
import { quoted } from '../user-command/environment';
import { forOneFile } from '../user-command/one-file';
import { TestCommand } from '../user-command/test-command';
import { OUT_OF_TIME, type Sweeping, type Target } from './target';

interface Asked {
  reach: Reach;
  trial: GivenTrial;
  mustBeFresh: boolean;
  answer(result: TrialResult): void;
}

/** A file whose trials all disturb each other needs one run for each. */
const MAX_ROUNDS = 12;
/** A trial may wait this long for requests and answers. */
const TIME_PER_TRIAL = 15_000;

const fileOf = ({ reach }: Asked): string => resolve(reach.trace.story.title);

/** A trial that has to be the first in its process runs alone in its file, once the others are done. */
const nextRound = (waiting: Asked[]): Asked[] =>
  [...groupBy(waiting, fileOf).values()].flatMap((own) =>
    own.every(({ mustBeFresh }) => mustBeFresh) ? own[0] : own.filter(({ mustBeFresh }) => !mustBeFresh),
  );

/** The tests that a Jest or Vitest command selects. One run of the command holds all the trials that are waiting. */
export async function commandTarget(
  words: string[],
  { options, signal, deadline, progress }: Sweeping,
): Promise<Target> {
  const command = new TestCommand(words, signal);
  progress('Running the tests, to list their async work');
  const began = performance.now();
  const first = await command.first({ timeout: options.timeout ?? Infinity, env: { [SWEEP]: '' } });
  const took = performance.now() - began;
  const stories = [...first.traces.values()].map(({ story }) => story);
  const files = new Map(first.logs.map(({ folder, title }) => [resolve(folder, title), title]));
  let waiting: Asked[] = [];
  let [rounds, ids] = [0, 0];
  let isRunning = false;

  async function runRound(asked: Asked[]): Promise<void> {
    const paths = [...new Set(asked.map(fileOf))];
    progress(`Run ${++rounds}: ${counted(asked.length, 'trial')} in ${counted(paths.length, 'file')}`);
    const byTest = groupBy(asked, ({ reach }) => reach.trace.story.id);
    const schedules = Object.fromEntries(
      [...byTest].map(([id, own]) => [id, JSON.stringify(own.map(({ trial }) => trial))]),
    );
    const folder = mkdtempSync(join(tmpdir(), 'act-timeline-'));
    const timeout = options.timeout ?? 60_000 + 10 * took + TIME_PER_TRIAL * asked.length;
    const problem = await command.run({ schedules, files: paths, timeout, env: { [SWEEP]: folder } }).then(
      () => 'The test did not run, or it ended its process.',
      (error: Error) => error.message,
    );
    const ranIn = new Set(asked.filter(({ trial }) => existsSync(join(folder, `${trial.id}.json`))).map(fileOf));
    for (const one of asked) {
      const path = join(folder, `${one.trial.id}.json`);
      const stored = existsSync(path) && (JSON.parse(readFileSync(path, 'utf8')) as StoredTrial);
      if (stored) one.answer({ trace: rebase(stored.trace, stored.folder, process.cwd()), isFresh: stored.isFirst });
      // Another trial, in this file or an earlier one, may have ended the process.
      else if (ranIn.size > 0) waiting.push({ ...one, mustBeFresh: one.mustBeFresh || ranIn.has(fileOf(one)) });
      else one.answer({ problem });
    }
    rmSync(folder, { recursive: true, force: true });
  }

  async function runRounds(): Promise<void> {
    isRunning = true;
    // The answers of one round lead to the questions of the next within a task.
    while ((await new Promise(setImmediate), waiting.length > 0)) {
      const problem =
        (signal.aborted && 'The sweep was interrupted.') ||
        (performance.now() >= deadline && OUT_OF_TIME) ||
        (rounds >= MAX_ROUNDS &&
          'The tests of its file share state, so each trial needs a run of its own. Try it with --work.');
      const asked = problem ? waiting : nextRound(waiting);
      waiting = waiting.filter((one) => !asked.includes(one));
      if (problem) for (const { answer } of asked) answer({ problem });
      else await runRound(asked);
    }
    isRunning = false;
  }

  return {
    traces: selectStories(stories, options.stories, options.shard).map(({ id }) => first.traces.get(id)!),
    notes: first.problems.map(({ name, text }) => `${name}: ${text}`),
    concurrency: Infinity,
    runTrial: (reach, trial, mustBeFresh) =>
      new Promise((answer) => {
        waiting.push({ reach, trial: { ...trial, id: ++ids }, mustBeFresh, answer });
        if (!isRunning) void runRounds();
      }),
    replay({ id }, { trace: { story } }, { as }) {
      const status = typeof as === 'number' && as !== 500 ? ['--status', `${as}`] : [];
      const tests = forOneFile(words, files.get(resolve(story.title)) ?? story.title);
      return [`${ownCommand()} failures`, ...['--work', id, ...status, '--', ...tests].map(quoted)].join(' ');
    },
    close: async () => {},
  };
}
