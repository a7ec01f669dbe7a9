import type { Trace } from '../../trace/trace';
import type { Baseline } from './baseline-file';
import { entryOf, isConclusive, RACE, showsElsewhere, SWEPT } from './entries';

export interface Entry {
  storyId: string;
  entry: string;
}

interface Comparison {
  /** Findings that the baseline lacks. */
  added: Entry[];
  /** Entries that no longer occur. */
  gone: Entry[];
  /** Entries of stories that have no trace: deleted, renamed, skipped, or in another shard. */
  unseen: Entry[];
}

/** Gathers the findings of any number of traces, to compare them with a baseline. */
export class Tally {
  /** The rule of each entry, by story. */
  readonly #found = new Map<string, Map<string, string>>();
  readonly #stories = new Map<string, { conclusive: boolean; wanted: (rule: string) => boolean }>();

  add(trace: Trace): void {
    const { story, policy, experiment, findings } = trace;
    this.#stories.set(story.id, {
      conclusive: isConclusive(trace) && (this.#stories.get(story.id)?.conclusive ?? true),
      wanted: (rule) => policy?.test !== 'off' && !policy?.expect?.includes(rule),
    });
    if (experiment !== undefined) return;
    for (const finding of findings) {
      const storyId = finding.blame?.id ?? story.id;
      this.#found.set(storyId, (this.#found.get(storyId) ?? new Map()).set(entryOf(finding), finding.rule));
    }
  }

  /** `complete` says that no shard or file is missing. */
  compare(baseline: Baseline, complete: boolean): Comparison {
    const comparison: Comparison = { added: [], gone: [], unseen: [] };
    for (const [storyId, entries] of this.#found) {
      for (const [entry, rule] of entries) {
        const wanted = this.#stories.get(storyId)?.wanted(rule) ?? true;
        if (wanted && !baseline.get(storyId)?.has(entry)) comparison.added.push({ storyId, entry });
      }
    }
    const stories = [...baseline].filter(([storyId]) => storyId !== SWEPT);
    const sawAll = complete && stories.every(([storyId]) => this.#stories.has(storyId));
    for (const [storyId, entries] of stories) {
      const story = this.#stories.get(storyId);
      for (const entry of entries) {
        if (this.#found.get(storyId)?.has(entry)) continue;
        if (!story) comparison.unseen.push({ storyId, entry });
        else if (story.conclusive && !entry.startsWith(RACE) && (sawAll || !showsElsewhere(entry)))
          comparison.gone.push({ storyId, entry });
      }
    }
    return comparison;
  }
}
