import { join } from 'node:path';
import type { TestRunnerConfig } from '@storybook/test-runner';

const output = process.env.BENCH_OUTPUT!;

// Loaded late, so that the other sides do not pay for it.
const withAddon = (): TestRunnerConfig =>
  module.require(join(process.env.BENCH_CHECKOUT!, 'dist/test-runner.cjs')).actTimelineHooks({ outputDir: output });

const HOOKS: Record<string, () => TestRunnerConfig> = {
  bare: () => ({}),
  addon: withAddon,
  released: withAddon,
  tracing: () => ({
    preVisit: (page) => page.context().tracing.start({ screenshots: true, snapshots: true }),
    postVisit: (page, { id }) => page.context().tracing.stop({ path: join(output, 'traces', `${id}.zip`) }),
  }),
};

export default HOOKS[process.env.BENCH_SIDE!]!();
