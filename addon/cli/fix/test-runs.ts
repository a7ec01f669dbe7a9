import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Trace } from '../../trace/trace';
import type { RunProblem } from '../user-command/command-run';
import { EDITS_FOLDER, EDITS_LIST } from '../../hosts/storybook/shared/edits-protocol';

/** The results of a run without edits. */
export interface PlainRun {
  /** By id. A test that does not load React has one with nothing in it. */
  traces: Map<string, Trace>;
  problems: RunProblem[];
  /** One result for each file and one for the command, since an edit can also break what is outside a test. */
  wholes?: Map<string, Trace>;
}

/** Runs the tests or stories, as they are and with edits. Files go by their paths from the working directory. */
export interface TestRuns {
  plain(): Promise<PlainRun>;
  /** Runs those tests of these files that have not run yet, and includes them in later runs. Returns their traces. */
  addFiles(files: readonly string[]): Promise<Map<string, Trace>>;
  /** The file that declares a test. Undefined for the result of the command as a whole. */
  fileOf(trace: Trace): string | undefined;
  /** Each story runs by itself, whereas tests run together with their file. */
  readonly runsSingly: boolean;
  /** Whether the tests of this file are being run. Absent for stories. */
  hasRun?(file: string): boolean;
  /** Runs the stories with these ids, or the tests in these files. `texts` are keyed by absolute path. */
  edited(
    texts: Map<string, string>,
    schedules: Record<string, string>,
    units: ReadonlySet<string>,
  ): Promise<Map<string, Trace>>;
  close(): Promise<void>;
}

/** Writes the texts to a temporary folder, and calls `work` with it and a map from each original path to its copy. */
export async function withCopies<Result>(
  texts: Map<string, string>,
  work: (folder: string, copies: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), EDITS_FOLDER));
  try {
    const copies: Record<string, string> = {};
    for (const [at, [path, text]] of [...texts].entries()) writeFileSync((copies[path] = join(folder, `${at}`)), text);
    writeFileSync(join(folder, EDITS_LIST), JSON.stringify(copies));
    return await work(folder, copies);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
