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
}

/** Runs the tests or stories, as they are and with edits. Files go by their paths from the working directory. */
export interface TestRuns {
  plain(): Promise<PlainRun>;
  /** Includes the tests of these files in all later runs. Returns their traces without edits. */
  addFiles(files: readonly string[]): Promise<Map<string, Trace>>;
  /** Whether the tests of this file are being run. Absent for stories. */
  hasRun?(file: string): boolean;
  /** `texts` are keyed by absolute path. `isAffected` selects the stories that have to run again. */
  edited(
    texts: Map<string, string>,
    schedules: Record<string, string>,
    isAffected: (trace: Trace, file?: string) => boolean,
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
