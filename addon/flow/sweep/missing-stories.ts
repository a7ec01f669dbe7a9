// The states that a component has and that no story visits.
import type { Examined, Judged } from './examine';
import { waitForState, type StateWait } from './state-query';
import { triedIn } from './trial-screens';
import type { AsyncWork, Reach } from './work';

/** `offline` is the error state after a network error. It gets a story only on request. */
export const STORY_STATES = ['loading', 'error', 'empty', 'offline'] as const;
export type StoryState = (typeof STORY_STATES)[number];

export interface MissingStory {
  state: StoryState;
  work: AsyncWork;
  /** The story that the new one starts from. */
  reach: Reach;
  /** Absent if no query can find the state. */
  wait?: StateWait;
  /** See `TrialFacts`. */
  emptied?: string;
}

export function missingStories(examined: Examined, states: readonly StoryState[]): MissingStory[] {
  const { work, reach, loading, errors, empty } = examined;
  const verdicts: Record<StoryState, Judged | undefined> = {
    ...{ loading, empty },
    error: errors.find(({ trial }) => trial?.as === 500),
    offline: errors.find(({ trial }) => trial?.as === 'offline'),
  };
  return states.flatMap((state): MissingStory[] => {
    const verdict = verdicts[state];
    const tried = verdict?.has === 'yes' && triedIn(verdict.trace!);
    if (!tried || (state !== 'offline' && work.visited[state])) return [];
    const { before, held, after, end, facts } = tried;
    const wait =
      state === 'loading'
        ? waitForState(tried, [held], [before, end], verdict.text)
        : waitForState(tried, after, [before], verdict.text);
    return [{ state, work, reach: reach!, wait, emptied: facts.emptied }];
  });
}
