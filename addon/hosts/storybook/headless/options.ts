import type { TestRunnerConfig } from '@storybook/test-runner';

/** The addon's options, beside any of the test-runner's own. */
export interface ActTimelineOptions extends TestRunnerConfig {
  /** The folder that gets `traces/`. `act-timeline` by default. */
  outputDir?: string;
  /** The file of accepted findings. By default `act-timeline-baseline.json`, if there is one. */
  baseline?: string;
  /** Which traces keep their DOM snapshots. By default `problems`: those of stories that failed or have findings. */
  snapshots?: 'problems' | 'all' | 'none';
}
