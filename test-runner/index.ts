import type { TestRunnerConfig } from '@storybook/test-runner';
import { createHooks } from './hooks/create-hooks';

/** The addon's options, beside any of the test-runner's own. */
export interface ActTimelineOptions extends TestRunnerConfig {
  /** The folder that gets `traces/`. `act-timeline` by default. */
  outputDir?: string;
  /** The file of accepted findings. By default `act-timeline-baseline.json`, if there is one. */
  baseline?: string;
  /** Which traces keep their DOM snapshots. By default `problems`: those of stories that failed or have findings. */
  snapshots?: 'problems' | 'all' | 'none';
}

/**
 * The configuration for `.storybook/test-runner.ts`. It writes a trace for each story, and fails those whose findings
 * `parameters.actTimeline` forbids. Your own hooks and settings go in `options`.
 */
export function actTimelineHooks(options: ActTimelineOptions = {}): TestRunnerConfig {
  return createHooks(options);
}
