import type { Outcome, PlainRuns } from './outcome';
import type { Stage } from './runs';

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** What a search is doing, in a few words. */
export function describeProgress(stage: Stage, runs: number, most: number): string {
  if (stage === 'recording') return 'recording an ordinary run';
  if (stage === 'planned') return `run ${runs} of at most ${most}`;
  return `failed in run ${runs}, ${stage}`;
}

export const describePlainRuns = ({ failed, runs }: PlainRuns): string =>
  `It failed in ${failed} of ${counted(runs, 'run')} with its normal timing.`;

/** What a search came to, to follow the story's name. */
export function describeOutcome(outcome: Outcome): string {
  const lost = outcome.lost > 0 ? ` (${counted(outcome.lost, 'run')} hung or crashed)` : '';
  switch (outcome.type) {
    case 'race':
      return outcome.races[0]!.sentence;
    case 'flaky':
      return `is flaky, and no schedule makes it fail every time. It ${outcome.failure.sentence}`;
    case 'passed':
      return `showed no race in ${counted(outcome.runs, 'run')}${lost}`;
    case 'broken':
      return 'already fails with its normal timing';
    case 'skipped':
      return `was skipped: ${outcome.reason}`;
    case 'unfinished':
      return `has no result: ${outcome.reason}${lost}`;
  }
}
