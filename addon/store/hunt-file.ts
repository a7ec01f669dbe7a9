import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { decode } from '../trace/decode';
import { StorySchema } from '../trace/events';
import { TraceSchema } from '../trace/trace';
import { writeWhole } from './write-whole';

const RaceSchema = v.object({
  storyId: v.string(),
  /** The play function's error, or the new finding. */
  error: v.string(),
  schedule: v.string(),
  /** A race in a story has `replayUrl`, and a race in a test has `replayCommand`. */
  replayUrl: v.optional(v.string()),
  replayCommand: v.optional(v.string()),
  /** What to wait for instead. */
  advice: v.optional(v.string()),
  story: v.optional(StorySchema),
  /** `fails when GET /search?q=j answers after GET /search?q=ja`. */
  sentence: v.optional(v.string()),
  /** How many runs it took to see the failure, including the run with no schedule. */
  runs: v.optional(v.number()),
  passing: v.optional(TraceSchema),
  failing: v.optional(TraceSchema),
});

const HuntSchema = v.object({
  version: v.literal(1),
  races: v.array(RaceSchema),
  /** Stories that fail with no schedule. */
  broken: v.optional(v.array(v.object({ storyId: v.string(), error: v.string() })), []),
  /** Stories with no result, because the hunt was stopped or could not observe them. */
  unfinished: v.optional(v.array(v.object({ storyId: v.string(), reason: v.string() })), []),
  /** Ids of the stories that passed under every schedule tried. */
  passed: v.optional(v.array(v.string()), []),
  /** Ids of the stories with no timing to change. */
  skipped: v.optional(v.array(v.string()), []),
  seed: v.optional(v.number()),
});

export type HuntFile = v.InferOutput<typeof HuntSchema>;

export interface Shard {
  /** Counts from 1. */
  index: number;
  count: number;
}

interface Hunts extends Pick<HuntFile, 'races' | 'broken' | 'unfinished'> {
  /** Files that could not be read. */
  problems: { file: string; reason: string }[];
}

const SUMMARY = 'hunt.json';
/** Holds each shard's results and traces in a separate file, so that merging CI artifacts loses none of them. */
const FOLDER = 'hunt';
const PART = /^shard-(\d+)-of-(\d+)\.json$/;
/** Large, because each race holds two traces, but below the longest string that Node can make. */
const MAX_BYTES = 256 * 2 ** 20;

const partName = ({ index, count }: Shard): string => `shard-${index}-of-${count}.json`;

function partsIn(directory: string): string[] {
  if (!statSync(join(directory, FOLDER), { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(join(directory, FOLDER))
    .filter((name) => PART.test(name))
    .sort();
}

/** Replaces the results of earlier hunts, except those of the other shards of the same split. */
export function writeHunt(directory: string, shard: Shard, hunt: HuntFile): void {
  writeWhole(join(directory, FOLDER, partName(shard)), [JSON.stringify(hunt), '\n']);
  const races = hunt.races.map((race) => ({ ...race, passing: undefined, failing: undefined }));
  writeWhole(join(directory, SUMMARY), [JSON.stringify({ ...hunt, races }, null, 2), '\n']);
  for (const name of partsIn(directory)) {
    if (Number(PART.exec(name)?.[2]) !== shard.count) rmSync(join(directory, FOLDER, name), { force: true });
  }
}

function readHunt(file: string): HuntFile {
  if (statSync(file).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
  const json = JSON.parse(decode(readFileSync(file))) as { version?: unknown } | null;
  if (typeof json?.version === 'number' && json.version > 1) {
    throw new Error(`it has version ${json.version}, and this version of the addon reads version 1`);
  }
  const { success, output, issues } = v.safeParse(HuntSchema, json, { abortEarly: true });
  if (success) return output;
  throw new Error(`it is not the result of a hunt (at ${v.getDotPath(issues[0]) ?? 'the top'}: ${issues[0].message})`);
}

/**
 * Reads the hunt results in these `act-timeline` folders, with one result for each story. A race has its two traces
 * unless `hunt.json` was copied without the `hunt` folder beside it. A folder with no hunt results is skipped.
 */
export function readHunts(directories: readonly string[]): Hunts {
  const files = [
    ...directories.flatMap((directory) => partsIn(directory).map((name) => join(directory, FOLDER, name))),
    ...directories
      .filter((directory) => statSync(directory, { throwIfNoEntry: false })?.isDirectory())
      .map((directory) => join(directory, SUMMARY))
      .filter((file) => statSync(file, { throwIfNoEntry: false })),
  ];
  const problems: Hunts['problems'] = [];
  const hunts = files.flatMap((file) => {
    try {
      return [readHunt(file)];
    } catch (error) {
      problems.push({ file, reason: (error as Error).message });
      return [];
    }
  });
  return {
    races: firstPerStory(hunts.flatMap(({ races }) => races)),
    broken: firstPerStory(hunts.flatMap(({ broken }) => broken)),
    unfinished: firstPerStory(hunts.flatMap(({ unfinished }) => unfinished)),
    problems,
  };
}

function firstPerStory<Entry extends { storyId: string }>(entries: Entry[]): Entry[] {
  const first = new Map<string, Entry>();
  for (const entry of entries) if (!first.has(entry.storyId)) first.set(entry.storyId, entry);
  return [...first.values()].sort((a, b) => a.storyId.localeCompare(b.storyId));
}
