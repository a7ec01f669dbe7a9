import { join } from 'node:path';
import type { TestRunnerConfig } from '@storybook/test-runner';

const output = process.env.BENCH_OUTPUT!;

const HOOKS: Record<string, () => TestRunnerConfig> = {
  bare: () => ({}),
  // Loaded here, so that the other sides do not pay for it.
  addon: () => module.require('storybook-addon-act-timeline/test-runner').actTimelineHooks({ outputDir: output }),
  tracing: () => ({
    preVisit: (page) => page.context().tracing.start({ screenshots: true, snapshots: true }),
    postVisit: (page, { id }) => page.context().tracing.stop({ path: join(output, 'traces', `${id}.zip`) }),
  }),
};

export default HOOKS[process.env.BENCH_SIDE!]!();
