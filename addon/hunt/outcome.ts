import type { Source } from '../trace/events';
import type { Trace } from '../trace/trace';

/** A failure, with a run that has it and a run that does not. */
export interface Explained {
  error: string;
  /** What follows the story's name: `fails when …`. */
  sentence: string;
  /** What to wait for instead. */
  advice: string;
  /** The line of the work that came too late or too early, and of the step that relies on it. */
  work?: Source;
  step?: Source;
  passing: Trace;
  failing: Trace;
}

export interface Race extends Explained {
  schedule: string;
  /** Names the race in a baseline. It has no line numbers, so it outlasts most edits. */
  key: string;
}

/** How many of the runs with no schedule failed. */
export interface PlainRuns {
  failed: number;
  runs: number;
}

export type Outcome = {
  runs: number;
  lost: number;
  /** What the schedules that ran have tried. */
  tried?: string[];
  /** What the hunt did not try or would not report, each with the reason. */
  leftOut?: string[];
  /** How many planned schedules were left when the runs or the time were used up. */
  untried?: number;
  /** Set if a run with no schedule failed, although another run passed. */
  plain?: PlainRuns;
} & (
  | { type: 'race'; races: Race[] }
  /** It has failed and passed, and no schedule makes it fail every time. */
  | { type: 'flaky'; failure: Explained }
  | { type: 'passed' }
  | { type: 'broken'; error: string }
  | { type: 'skipped' | 'unfinished'; reason: string }
);
