import type { Meta, StoryObj } from '@storybook/react';
import { clickOnly, Greeting } from './Greeting';

const meta = {
  title: 'Runner/Passing',
  component: Greeting,
  args: { delay: 200 },
  parameters: { actTimeline: { settle: 10_000 } },
} satisfies Meta<typeof Greeting>;
export default meta;

type Story = StoryObj<typeof meta>;

export const Sound: Story = {
  args: { delay: 50 },
  parameters: { actTimeline: { test: 'error' } },
  play: async ({ canvas, canvasElement }) => {
    clickOnly({ canvasElement });
    await canvas.findByText('Hello', {}, { timeout: 30_000 });
  },
};

export const Todo: Story = { play: clickOnly };

export const Expected: Story = {
  parameters: { actTimeline: { test: 'error', expect: ['late-update'] } },
  play: clickOnly,
};

export const Disabled: Story = { parameters: { actTimeline: { test: 'error', disable: true } }, play: clickOnly };

/** The user's own `postVisit` rejects this one. */
export const Rejected: Story = { ...Sound, tags: ['throws'] };
