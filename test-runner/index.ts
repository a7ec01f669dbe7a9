import type { TestRunnerConfig } from '@storybook/test-runner';
import { createHooks } from './create-hooks';
import type { ActTimelineOptions } from '../addon/hosts/storybook/headless/options';

export type { ActTimelineOptions };

/**
 * The configuration for `.storybook/test-runner.ts`. It writes a trace for each story, and fails those whose findings
 * `parameters.actTimeline` forbids. Your own hooks and settings go in `options`.
 */
export function actTimelineHooks(options: ActTimelineOptions = {}): TestRunnerConfig {
  return createHooks(options);
}
