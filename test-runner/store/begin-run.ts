import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { PRINTED, REPORT, RETRIED, TRACES } from './layout';
import { RunSchema, type Run, type Shard } from './stored-trace';

/** The run that wrote a trace file, read from its first bytes. */
function runOf(file: string): Run | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const head = Buffer.alloc(400);
    const text = head.toString('utf8', 0, readSync(descriptor, head));
    return v.parse(RunSchema, JSON.parse(/^\{"run":(.*?),"visit":/.exec(text)?.[1] ?? ''));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function jsonFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && entry.name.endsWith('.json'))
    .map(({ name }) => join(folder, name));
}

/** A run that clears nothing away. */
export const newRun = (): Run => ({ id: randomUUID(), startedAt: new Date().toISOString() });

/**
 * Clears the traces and the report of earlier runs out of `directory`. Only the traces of the other shards of the
 * same split stay, since those may be running beside this one. Call it once, before any worker starts.
 */
export function beginRun(directory: string, shard?: Shard): Run {
  let ownRound = 0;
  let otherRound = 0;
  for (const file of [TRACES, RETRIED].flatMap((folder) => jsonFiles(join(directory, folder)))) {
    const earlier = shard && runOf(file);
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
