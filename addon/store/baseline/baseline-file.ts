import { existsSync, readFileSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { printable } from '../../diagnose/format';
import { decode } from '../../trace/decode';
import { writeWhole } from '../write-whole';

export const BASELINE = 'act-timeline-baseline.json';

/** The baseline path from the environment, which applies to the tests and to every command. */
export const namedBaseline = (): string | undefined => process.env.ACT_TIMELINE_BASELINE || undefined;

/** The file is read into memory whole. At one short line for each finding, no real baseline comes near this. */
const MAX_BYTES = 32 * 2 ** 20;

/** The entries of the accepted findings, by story id. */
export type Baseline = Map<string, Set<string>>;

const EntriesSchema = v.array(v.string());

function parse(text: string): Baseline {
  if (text.trim() === '') throw new Error('it is empty');
  const conflict = text.split('\n').findIndex((line) => line.startsWith('<<<<<<<'));
  if (conflict >= 0) throw new Error(`it has a merge conflict at line ${conflict + 1}`);
  let json: { version?: unknown; stories?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position && ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new Error(`it is not valid JSON${line ?? ''}`);
  }
  const { version, stories } = json ?? {};
  if (typeof version === 'number' && version > 1) {
    throw new Error(`its format is ${version}, not 1. Update storybook-addon-act-timeline to read it`);
  }
  if (version !== 1 || typeof stories !== 'object' || stories === null || Array.isArray(stories)) {
    throw new Error('it should have the form { "version": 1, "stories": { "<story id>": ["<finding>"] } }');
  }
  return new Map(
    Object.entries(stories).map(([storyId, entries]) => {
      if (!v.is(EntriesSchema, entries)) throw new Error(`the value of "${storyId}" should be a list of strings`);
      return [storyId, new Set(entries)];
    }),
  );
}

/** Reads the named baseline, which must exist, or else the default one if there is any. */
export function readBaseline(named?: string): Baseline | undefined {
  const file = named ?? BASELINE;
  try {
    if (!existsSync(file)) {
      if (named === undefined) return undefined;
      throw new Error('there is no such file. `npx act-timeline baseline` writes one');
    }
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
    return parse(decode(readFileSync(file)));
  } catch (error) {
    throw new Error(printable(`Cannot read the baseline ${file}: ${(error as Error).message}.`));
  }
}

/** Writes one sorted entry on each line, so that a change to one story touches only that story's lines. */
export function writeBaseline(file: string, baseline: Baseline): void {
  const storyIds = [...baseline.keys()].filter((storyId) => baseline.get(storyId)!.size > 0).sort();
  const stories = Object.fromEntries(storyIds.map((storyId) => [storyId, [...baseline.get(storyId)!].sort()]));
  writeWhole(file, `${JSON.stringify({ version: 1, stories }, null, 2)}\n`);
}
