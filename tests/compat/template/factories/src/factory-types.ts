import preview from '../.storybook/preview';

// @ts-expect-error There is no such rule.
preview.meta({ parameters: { actTimeline: { expect: ['late-updat'] } } });
