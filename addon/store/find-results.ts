import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { checkTraceSize, MAX_TRACE_BYTES, parseTrace, TraceFileError } from '../trace/parse';
import { BASELINE } from './baseline/baseline-file';
import { FILES, logName, partsOf, RETRIED, TRACES } from './layout';
import { asStored, type StoredTrace } from './stored-trace';
import { isSweepFile } from './sweep-file';
import { headOf } from './trace-head';

/** A file or folder that could not be read. */
export interface Unread {
  file: string;
  reason: string;
  /** The file is not a trace, so skipping it loses no story's result. */
  foreign?: boolean;
}

export interface Results {
  traceFiles: string[];
  /** The logs of test files. */
  logs: string[];
  huntFolders: string[];
  sweepFiles: string[];
  unread: Unread[];
}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'it may not be read',
  EISDIR: 'it is a folder',
};

/** Describes a file system error in words that can follow a path and a colon. */
export const reasonOf = (error: unknown): string =>
  SYSTEM_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

/** The traces, logs and hunts among these files and folders, at any depth, each once and in a fixed order. */
export function findResults(paths: readonly string[]): Results {
  const results: Results = { traceFiles: [], logs: [], huntFolders: [], sweepFiles: [], unread: [] };
  const huntFolders = new Set<string>();
  const seen = new Set<string>();

  function visit(path: string, named: boolean): void {
    const name = basename(path);
    try {
      const real = realpathSync.native(path);
      if (seen.has(real)) return;
      seen.add(real);
      const stats = statSync(path);
      if (stats.isDirectory()) {
        if (!named && name === RETRIED && existsSync(join(dirname(path), TRACES))) return;
        const entries = readdirSync(path).filter((entry) => !entry.startsWith('.') && entry !== 'node_modules');
        for (const entry of entries.sort()) visit(join(path, entry), false);
        // The traces alone do not say that a file did not load.
        if (named && name === TRACES && existsSync(join(path, '..', FILES))) visit(join(path, '..', FILES), false);
      } else if (name.endsWith('.jsonl') && basename(dirname(path)) === FILES && partsOf(name)) {
        results.logs.push(path);
      } else if (isSweepFile(path)) {
        results.sweepFiles.push(path);
      } else if (name === 'hunt.json') {
        huntFolders.add(dirname(path));
      } else if (/^shard-\d+-of-\d+\.json$/.test(name) && basename(dirname(path)) === 'hunt') {
        huntFolders.add(dirname(dirname(path)));
      } else if (named || (/\.json$/i.test(name) && name !== BASELINE)) {
        if (stats.isFile()) results.traceFiles.push(path);
        else results.unread.push({ file: path, reason: 'it is not a regular file', foreign: true });
      }
    } catch (error) {
      results.unread.push({ file: path, reason: reasonOf(error) });
    }
  }

  for (const path of paths) visit(path, true);
  return { ...results, huntFolders: [...huntFolders] };
}

/** The traces and logs of the runs that began at this time or later. */
export function resultsSince({ traceFiles, logs }: Results, since: string): Results {
  const isNew = (file: string): boolean => (headOf(file).run?.startedAt ?? '') >= since;
  return {
    traceFiles: traceFiles.filter(isNew),
    logs: logs.filter(isNew),
    huntFolders: [],
    sweepFiles: [],
    unread: [],
  };
}

/** The path where the log for this trace's test file would be. */
export function logOf(traceFile: string): string | undefined {
  const parts = partsOf(basename(traceFile));
  return parts && join(dirname(traceFile), '..', FILES, logName(parts.prefix, parts.variant));
}

/** Whether a later run of the file replaces this trace. A process killed while loading cannot remove its old traces. */
export function isSuperseded(traceFile: string, { run }: StoredTrace): boolean {
  const log = run?.runner && logOf(traceFile);
  const latest = log && headOf(log).run;
  return Boolean(latest && latest.id !== run!.id && latest.startedAt > run!.startedAt);
}

/** For a key that few traces have, searching the bytes is much faster than parsing. A UTF-16 file may have any. */
export function mayHaveKey(file: string, key: string): boolean {
  try {
    const bytes = statSync(file).size < MAX_TRACE_BYTES ? readFileSync(file) : Buffer.alloc(0);
    return bytes.includes(`"${key}"`) || bytes.includes(0);
  } catch {
    return false;
  }
}

/** Reads the traces one at a time, skips duplicate copies, and adds the files that it cannot read to `unread`. */
export function* readTraces({
  traceFiles,
  unread,
}: Pick<Results, 'traceFiles' | 'unread'>): Generator<{ file: string; trace: StoredTrace }> {
  const seen = new Set<string>();
  for (const file of traceFiles) {
    let trace: StoredTrace;
    try {
      checkTraceSize(statSync(file).size);
      trace = asStored(parseTrace(readFileSync(file)));
    } catch (error) {
      // Every file in `traces` should be a trace, so an unreadable file there counts as a missing result.
      const foreign =
        error instanceof TraceFileError && error.problem === 'foreign' && basename(dirname(file)) !== TRACES;
      unread.push({ file, reason: reasonOf(error), foreign });
      continue;
    }
    const identity = JSON.stringify([trace.run?.id ?? file, trace.story.id, trace.visit, trace.findings]);
    if (seen.has(identity)) continue;
    seen.add(identity);
    yield { file, trace };
  }
}
