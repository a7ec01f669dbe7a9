import type { Meta, StoryObj } from '@storybook/react';
import { clickOnly, Greeting } from './Greeting';

const meta = {
  title: 'Runner/Faulty',
  component: Greeting,
  args: { delay: 200 },
  parameters: { actTimeline: { test: 'error', settle: 10_000 } },
} satisfies Meta<typeof Greeting>;
export default meta;

type Story = StoryObj<typeof meta>;

export const Late: Story = { play: clickOnly };

export const Markup: Story = {
  name: '<img src=x onerror="document.title=1"> & </script>',
  args: { text: '</script><b id="injected">bold</b>' },
  play: clickOnly,
};

export const Throws: Story = {
  tags: ['throws'],
  args: { delay: 60_000 },
  play: async ({ canvas, canvasElement }) => {
    clickOnly({ canvasElement });
    await canvas.findByText('Hello', {}, { timeout: 100 });
  },
};
