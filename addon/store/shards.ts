import type { Run, Shard } from './stored-trace';

interface Coverage {
  /** No shard is known to be missing. */
  complete: boolean;
  /** What a reader should know of the runs, a sentence each. */
  notes: string[];
}

/** Keeps the note short, and ends the loop early if a damaged trace claims a huge number of shards. */
const MAX_LISTED = 8;

/** The value of Jest's or Vitest's `--shard`. */
export function shardIn(argv: readonly string[]): Shard | undefined {
  const [, index, count] = /(?:^|\0)--shard[=\0]([1-9]\d*)\/([1-9]\d*)(?:\0|$)/.exec(argv.join('\0')) ?? [];
  return index && count ? { index: Number(index), count: Number(count) } : undefined;
}

/** Reports which shards are missing from these runs, and which are left over from an earlier run. */
export function coverageOf(runs: Iterable<Run>): Coverage {
  const splits = new Map<string, Map<number, Run>>();
  for (const run of runs) {
    const split = `${run.shard?.count} ${run.runner}`;
    if (run.shard) splits.set(split, (splits.get(split) ?? new Map()).set(run.shard.index, run));
  }
  const coverage: Coverage = { complete: true, notes: [] };
  for (const [split, shards] of splits) {
    const count = Number.parseInt(split);
    const missing: string[] = [];
    for (let index = 1; index <= count && missing.length <= MAX_LISTED; index++) {
      if (!shards.has(index)) missing.push(missing.length < MAX_LISTED ? `${index}/${count}` : 'and more');
    }
    if (missing.length > 0) {
      coverage.complete = false;
      coverage.notes.push(`There is no trace from shard ${missing.join(', ')}.`);
    }
    const latest = Math.max(...[...shards.values()].map(({ round = 1 }) => round));
    for (const [index, { round = 1, startedAt }] of shards) {
      if (round === latest) continue;
      coverage.notes.push(
        `The traces of shard ${index}/${count} date from ${startedAt}; another shard has been run more often.`,
      );
    }
  }
  return coverage;
}
