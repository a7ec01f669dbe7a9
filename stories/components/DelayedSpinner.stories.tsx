import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { clock, network } from 'storybook-addon-act-timeline/test';
import { DelayedSpinner } from '../../components/DelayedSpinner';
import { longTimeouts } from '../long-timeouts';
import { post } from '../server/handlers';
import { verdictsOf } from '../verdicts';

let held: ReturnType<typeof network.hold>;

function stopTime() {
  clock.install();
  held = network.hold('GET /api/posts/:id');
}

/** A race between a request and a timer. The story holds the one and fakes the other, and so picks the winner. */
const meta = {
  title: 'Components/DelayedSpinner',
  component: DelayedSpinner,
  parameters: { msw: { handlers: [post] } },
  beforeEach: [longTimeouts, stopTime],
} satisfies Meta<typeof DelayedSpinner>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The response comes at 499 ms and clears the timer. There is one update, and it is not `slow`. */
export const FastLoad: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await clock.advance(499);
    await expect(canvas.queryByRole('status')).not.toBeInTheDocument();
    await held.release();
    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();

    await clock.advance(1000);
    await expect(canvas.queryByRole('status')).not.toBeInTheDocument();
    await expect(verdictsOf('DelayedSpinner')).toEqual(['awaited']);
  },
};

/** The timer wins: `slow` is set inside the clock's `act`, and the response follows as `awaited`. */
export const SlowLoad: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await clock.advance(500);
    await expect(canvas.getByRole('status')).toHaveTextContent('Still loading…');
    await held.release();

    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();
    await expect(canvas.queryByRole('status')).not.toBeInTheDocument();
    await expect(verdictsOf('DelayedSpinner')).toEqual(['act', 'awaited']);
  },
};
