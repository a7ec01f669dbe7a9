import type { StoryObj } from '@storybook/react-vite';

export const right: StoryObj = { parameters: { actTimeline: { test: 'error', rules: { 'slow-wait': 'off' } } } };

// @ts-expect-error There is no such mode.
export const wrong: StoryObj = { parameters: { actTimeline: { test: 'fail' } } };
