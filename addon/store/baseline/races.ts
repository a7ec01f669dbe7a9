// A baseline lists the known races of a story beside its findings. Only a hunt can tell whether they still occur.
import { emptyTrace } from '../file-problems';
import type { HuntFailure, HuntFile } from '../hunt-file';
import { isTestId } from '../test-id';
import type { Baseline } from './baseline-file';
import type { BaselineFile, Baselines } from './baselines';
import { RACE } from './entries';
import type { Entry } from './tally';

const entryOf = ({ key = 'test' }: HuntFailure): string => RACE + key;

/** The test as a trace, by which a baseline finds its id. A hunt's paths start from the working directory. */
const asRun = ({ story, storyId }: HuntFailure): Parameters<BaselineFile['named']>[0] => ({
  trace: emptyTrace(
    story ?? { id: storyId, title: '', name: '' },
    isTestId(storyId, story?.title ?? '') ? 'jest' : undefined,
  ),
  folder: process.cwd(),
});

export function isKnownRace(baselines: Baselines | undefined, race: HuntFailure): boolean {
  const found = baselines?.find(asRun(race));
  return found?.file.entries.get(found.named.story.id)?.has(entryOf(race)) ?? false;
}

/** The races that a baseline lacks, and its entries for races that a complete hunt of their story no longer found. */
export function compareRaces(
  baseline: Baseline,
  names: BaselineFile,
  { races, flaky, complete }: Pick<HuntFile, 'races' | 'flaky'> & { complete: string[] },
): { added: Entry[]; gone: Entry[] } {
  const found = [...races, ...flaky].map((race) => ({
    storyId: names.named(asRun(race)).story.id,
    entry: entryOf(race),
  }));
  const isFound = (storyId: string, entry: string): boolean =>
    found.some((one) => one.storyId === storyId && one.entry === entry);
  return {
    added: found.filter(({ storyId, entry }) => !baseline.get(storyId)?.has(entry)),
    gone: [...new Set(complete)].flatMap((storyId) =>
      [...(baseline.get(storyId) ?? [])]
        .filter((entry) => entry.startsWith(RACE) && !isFound(storyId, entry))
        .map((entry) => ({ storyId, entry })),
    ),
  };
}
