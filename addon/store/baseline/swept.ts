// The findings of `act-timeline failures` belong to a piece of work, since each sweep may try it in another story.
import type { SweptWork } from '../../trace/sweep';
import type { Baseline } from './baseline-file';
import { SWEPT } from './entries';
import type { Entry } from './tally';

/** The findings that a baseline lacks, and its entries that no longer occur or whose work was not tried. */
export function compareSwept(
  baseline: Baseline,
  work: readonly SweptWork[],
): Record<'added' | 'gone' | 'unseen', Entry[]> {
  const accepted = baseline.get(SWEPT) ?? new Set<string>();
  const found = new Set(work.flatMap(({ findings }) => findings.map(({ rule, key = rule }) => key)));
  const tried = new Set(work.filter(({ isUntried }) => !isUntried).map(({ id }) => id));
  const entries = (all: string[]): Entry[] => all.map((entry) => ({ storyId: SWEPT, entry }));
  const absent = [...accepted].filter((entry) => !found.has(entry));
  const idOf = (entry: string): string => entry.replace(/^\S+ /, '');
  return {
    added: entries([...found].filter((entry) => !accepted.has(entry))),
    gone: entries(absent.filter((entry) => tried.has(idOf(entry)))),
    unseen: entries(work.length > 0 ? absent.filter((entry) => !work.some(({ id }) => id === idOf(entry))) : []),
  };
}
