import type { Meta, StoryObj } from '@storybook/react';
import { Greeting } from './Greeting';

const meta = {
  title: 'Runner/Passing',
  component: Greeting,
  args: { delay: 400 },
  parameters: { actTimeline: { settle: 10_000 } },
} satisfies Meta<typeof Greeting>;
export default meta;

type Story = StoryObj<typeof meta>;

const endsEarly = async () => {};

export const Sound: Story = {
  args: { delay: 50 },
  parameters: { actTimeline: { test: 'error' } },
  play: async ({ canvas }) => void (await canvas.findByText('Hello', {}, { timeout: 30_000 })),
};

export const Todo: Story = { play: endsEarly };

export const Expected: Story = {
  parameters: { actTimeline: { test: 'error', expect: ['late-update'] } },
  play: endsEarly,
};

export const Disabled: Story = { parameters: { actTimeline: { test: 'error', disable: true } }, play: endsEarly };

/** The user's own `postVisit` rejects this one. */
export const Rejected: Story = { ...Sound, tags: ['throws'] };
