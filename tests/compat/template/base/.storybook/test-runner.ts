import { actTimelineHooks } from 'storybook-addon-act-timeline/test-runner';

export default actTimelineHooks();
