// The results of `act-timeline failures`. Each shard has a file of its own, so that merging CI artifacts loses none.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as v from 'valibot';
import { decode } from '../trace/decode';
import { SweptWorkSchema, type SweptWork } from '../trace/sweep';
import type { Shard } from './hunt-file';
import { writeWhole } from './write-whole';

const SweepFileSchema = v.object({
  version: v.literal(1),
  work: v.array(SweptWorkSchema),
  /** The stories, tests and files whose work could not be listed. */
  notes: v.array(v.string()),
});

export type SweepFile = v.InferOutput<typeof SweepFileSchema>;

const FOLDER = 'failures';
const PART = /^shard-(\d+)-of-(\d+)\.json$/;
/** Large, because each finding holds a trace, but below the longest string that Node can make. */
const MAX_BYTES = 256 * 2 ** 20;

export const isSweepFile = (path: string): boolean => PART.test(basename(path)) && basename(dirname(path)) === FOLDER;

const sweepPath = (directory: string, { index, count }: Shard): string =>
  join(directory, FOLDER, `shard-${index}-of-${count}.json`);

/** Replaces the results of earlier sweeps, except those of the other shards of the same split. */
export function writeSweep(directory: string, shard: Shard, sweep: SweepFile): void {
  writeWhole(sweepPath(directory, shard), [JSON.stringify(sweep), '\n']);
  for (const name of readdirSync(join(directory, FOLDER)))
    if (Number(PART.exec(name)?.[2] ?? shard.count) !== shard.count) rmSync(join(directory, FOLDER, name));
}

function readSweep(file: string): SweepFile {
  if (statSync(file).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
  const json = JSON.parse(decode(readFileSync(file))) as { version?: unknown } | null;
  if (typeof json?.version === 'number' && json.version > 1)
    throw new Error(`it has version ${json.version}, and this version of the addon reads version 1`);
  const { success, output, issues } = v.safeParse(SweepFileSchema, json, { abortEarly: true });
  if (success) return output;
  throw new Error(`it is not a result of act-timeline failures (at ${v.getDotPath(issues[0]) ?? 'the top'})`);
}

interface Sweeps extends Omit<SweepFile, 'version'> {
  problems: { file: string; reason: string }[];
}

const knowledgeOf = ({ isUntried, note, findings }: SweptWork): number =>
  Number(findings.length > 0) * 4 + Number(!note) * 2 + Number(!isUntried);

/** Several shards can reach the same work. It gets the result that says most, and is visited if any has visited it. */
export function readSweeps(files: readonly string[]): Sweeps {
  const sweeps: Sweeps = { work: [], notes: [], problems: [] };
  const byId = new Map<string, SweptWork>();
  for (const file of files.filter((one) => existsSync(one))) {
    try {
      const { work, notes } = readSweep(file);
      sweeps.notes.push(...notes);
      for (const one of work) {
        const key = `${one.id} ${one.source?.file}`;
        const [best, other] = [byId.get(key) ?? one, one].sort((a, b) => knowledgeOf(b) - knowledgeOf(a));
        for (const state of ['loading', 'error', 'empty'] as const)
          if (best![state] && other![state]?.isVisited) best![state].isVisited = true;
        byId.set(key, best!);
      }
    } catch (error) {
      sweeps.problems.push({ file, reason: (error as Error).message });
    }
  }
  return { ...sweeps, work: [...byId.values()] };
}
