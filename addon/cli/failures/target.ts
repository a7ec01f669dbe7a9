import type { RunTrial } from '../../flow/sweep/examine';
import type { Shot } from '../../flow/sweep/trial-screens';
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

/** What it takes to add stories to a Storybook. */
export interface Stories {
  /** Why no story can be added, if none can. */
  refusal?: string;
  fileOf(id: string): string;
  /** How each story of a file ends, also those that were not selected. */
  lastScreensIn(file: string): Promise<Shot[]>;
  /** See `runNewStory`. */
  runNew(id: string, like: string, path: string, text: string): Promise<Trace>;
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
  /** Absent for tests. */
  stories?: Stories;
  close(): Promise<void>;
}
