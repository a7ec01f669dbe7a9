import { basename } from 'node:path';
import type { Trace } from '../../trace/trace';
import { fileProblems } from '../report/test-files';
import { fileName } from '../../ui/report/wording';
import { emptyTrace, failuresIn } from '../../store/file-problems';
import { findResults } from '../../store/find-results';
import { readLogs, readPlaced, type PlacedFile } from '../../store/read-run';
import { moveOf, rebase } from '../../store/rebase';
import type { KnownTests } from './known-tests';
import { lastLines, type Ended } from './spawn-command';

/** Something that went wrong outside the tests: with a file, or with the command as a whole. */
export interface RunProblem {
  name: string;
  text: string;
  /** Otherwise results are only missing. */
  hasFailed: boolean;
}

/** What one run of a test command gave. Its paths start from the working directory. */
export interface CommandRun extends Ended {
  /** Of the tests that load React, by key. */
  traces: Map<string, Trace>;
  /** The results of the other tests that ran, as traces with nothing in them. */
  untraced: Map<string, Trace>;
  problems: RunProblem[];
  /** The files that ran with the setup line. */
  logs: PlacedFile[];
}

function problemsOf(logs: readonly PlacedFile[], command: string, { code, output }: Ended, here: string): RunProblem[] {
  const problems = fileProblems(logs, here).map((problem) => ({
    name: fileName(problem),
    text: [problem.summary, ...new Set(problem.errors)].join('\n'),
    hasFailed: problem.hasFailed,
  }));
  if (code === 0 || problems.length > 0 || logs.some((log) => failuresIn(log) > 0)) return problems;
  const ending = code === null ? 'It was killed' : `It exited with code ${code}`;
  const text = [`${ending}, although no test with the setup line failed. Its last output was:`, ...lastLines(output)];
  return [{ name: command, text: text.join('\n'), hasFailed: true }];
}

/** Reads what a run of `command` has written into `directory`. */
export function readCommandRun(directory: string, known: KnownTests, command: string, ended: Ended): CommandRun {
  const here = process.cwd();
  const results = findResults([directory]);
  const logs = readLogs(results, here);
  const keys = new Map(logs.map((log) => [log, known.keysOf(log, logs)]));
  const traces = new Map<string, Trace>();
  for (const { file, trace: stored, folder, log } of readPlaced(results, logs, here)) {
    const id = log && keys.get(log)!.get(stored.story.id);
    if (!id || basename(file) === basename(log.path)) continue;
    const trace = rebase(stored, folder, here);
    traces.set(id, { ...trace, story: { ...trace.story, id } });
  }
  const untraced = new Map<string, Trace>();
  for (const log of logs) {
    for (const { story, status, error } of log.tests ?? []) {
      const id = keys.get(log)!.get(story.id)!;
      const title = moveOf(log.folder, here)(log.title);
      if (!traces.has(id) && (status === 'passed' || status === 'failed'))
        untraced.set(id, emptyTrace({ id, title, name: story.name }, log.run.runner, error));
    }
  }
  return { ...ended, traces, untraced, logs, problems: problemsOf(logs, command, ended, here) };
}
