import { actTimelineHooks } from 'storybook-addon-act-timeline/test-runner';

export default actTimelineHooks({
  outputDir: 'results',
  baseline: process.env.BASELINE,
  snapshots: 'problems',
  tags: { exclude: ['racy'] },
});
