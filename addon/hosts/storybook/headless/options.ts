import type { TestRunnerConfig } from '@storybook/test-runner';

/** The addon's options, in addition to the test-runner's own options. */
export interface ActTimelineOptions extends TestRunnerConfig {
  /** The folder in which `traces/` is created. `act-timeline` by default. */
  outputDir?: string;
  /** The file of accepted findings. By default `act-timeline-baseline.json`, if there is one. */
  baseline?: string;
  /** Which traces keep their DOM snapshots. The default, `problems`, means stories that failed or have findings. */
  snapshots?: 'problems' | 'all' | 'none';
}
