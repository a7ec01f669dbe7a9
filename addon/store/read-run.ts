import { resolve } from 'node:path';
import type { Story } from '../trace/events';
import { readFileLog, type FileRun } from './file-log';
import { emptyTrace } from './file-problems';
import { isSuperseded, logOf, readTraces, reasonOf, type Results } from './find-results';
import { folderOf } from './rebase';
import type { StoredTrace } from './stored-trace';

/** A test file's log, and the absolute folder that its paths are relative to. */
export type PlacedFile = FileRun & { folder: string };

/** A trace as its run wrote it. */
interface PlacedTrace {
  file: string;
  trace: StoredTrace;
  /** The absolute folder that the trace's paths are relative to. */
  folder: string;
  log?: PlacedFile;
  /** The tests of that log. */
  siblings?: Story[];
}

/** Reads the logs among these results, skipping duplicates. Unreadable logs are added to `unread`. */
export function readLogs({ logs, unread }: Results, here: string): PlacedFile[] {
  const files = new Map<string, PlacedFile>();
  for (const path of logs) {
    try {
      const file = readFileLog(path);
      const identity = JSON.stringify([file.run, file.title, file.visit]);
      if (!files.has(identity)) files.set(identity, { ...file, folder: folderOf(path, file, file.title, here) });
    } catch (error) {
      unread.push({ file: path, reason: reasonOf(error) });
    }
  }
  return [...files.values()];
}

/**
 * Reads the traces that are still current, one at a time, then yields an empty one for each failed test without a
 * trace.
 */
export function* readPlaced(results: Results, logs: readonly PlacedFile[], here: string): Generator<PlacedTrace> {
  const placed = logs.map((log) => ({ log, folder: log.folder, siblings: log.tests?.map(({ story }) => story) }));
  const byPath = new Map(placed.map((one) => [resolve(one.log.path), one]));
  const seen = new Set<string>();
  const identityOf = ({ run, visit }: Pick<StoredTrace, 'run' | 'visit'>, { id }: Story): string =>
    JSON.stringify([run?.id, visit?.project, id]);
  for (const { file, trace } of readTraces(results)) {
    if (isSuperseded(file, trace)) continue;
    seen.add(identityOf(trace, trace.story));
    const own = trace.runner && byPath.get(resolve(logOf(file) ?? ''));
    yield { file, trace, ...(own || { folder: folderOf(file, trace, trace.story.title, here) }) };
  }
  for (const one of placed) {
    const { path, run, visit, tests = [] } = one.log;
    for (const { story, status, error = '' } of tests) {
      if (status === 'failed' && !seen.has(identityOf(one.log, story)))
        yield { file: path, trace: { run, visit, ...emptyTrace(story, run.runner, error) }, ...one };
    }
  }
}
