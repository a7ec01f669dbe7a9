import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PRINTED, REPORT, RETRIED, TRACES } from './layout';
import type { Run, Shard } from './stored-trace';
import { headOf } from './trace-head';

function jsonFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && entry.name.endsWith('.json'))
    .map(({ name }) => join(folder, name));
}

/** Creates a run without deleting any earlier results. */
export const newRun = (): Run => ({ id: randomUUID(), startedAt: new Date().toISOString() });

/**
 * Deletes the story traces and the report of earlier runs from `directory`. It keeps the traces of the other shards in
 * the same split, since those shards may be running in parallel. Call it once, before any worker starts.
 */
export function beginRun(directory: string, shard?: Shard): Run {
  let ownRound = 0;
  let otherRound = 0;
  for (const file of [TRACES, RETRIED].flatMap((folder) => jsonFiles(join(directory, folder)))) {
    const { run } = headOf(file);
    if (run?.runner) continue;
    const earlier = shard && run;
    const sameSplit = earlier?.shard?.count === shard?.count && earlier;
    if (sameSplit && sameSplit.shard?.index !== shard?.index) {
      otherRound = Math.max(otherRound, sameSplit.round ?? 1);
      continue;
    }
    if (sameSplit) ownRound = Math.max(ownRound, sameSplit.round ?? 1);
    rmSync(file, { force: true });
  }
  rmSync(join(directory, REPORT), { force: true });
  rmSync(join(directory, PRINTED), { force: true, recursive: true });
  return shard ? { ...newRun(), shard, round: Math.max(ownRound + 1, otherRound) } : newRun();
}
