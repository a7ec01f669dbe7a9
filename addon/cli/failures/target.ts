import type { RunTrial } from '../../flow/sweep/examine';
import type { AsyncWork, Reach } from '../../flow/sweep/work';
import type { Trace } from '../../trace/trace';
import type { Trial } from '../../trace/trial';
import type { FailuresOptions } from './options';

export const OUT_OF_TIME = 'The --budget was used up.';

/** What all parts of one sweep share. */
export interface Sweeping {
  options: FailuresOptions;
  signal: AbortSignal;
  /** When the budget is used up, as `performance.now()` counts. */
  deadline: number;
  progress(text: string): void;
}

/** What is swept: the stories of a Storybook, or the tests of a command. */
export interface Target {
  /** Their ordinary runs. */
  traces: Trace[];
  /** What could not be run or observed, a sentence each. */
  notes: string[];
  /** How many pieces of work are examined at a time. */
  concurrency: number;
  runTrial: RunTrial;
  replay(work: AsyncWork, reach: Reach, trial: Trial): string;
  close(): Promise<void>;
}
