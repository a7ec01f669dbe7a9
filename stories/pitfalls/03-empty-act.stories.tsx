import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent } from '@storybook/test';
import { act, clock } from 'storybook-addon-act-timeline/test';
import { PostTitle } from '../../components/PostTitle';
import { longTimeouts } from '../long-timeouts';
import { POSTS } from '../server/records';
import { verdictsOf } from '../verdicts';

/** An empty `act` lets promises that are already resolved run. It knows nothing of timers or the network. */
const meta = {
  title: 'Pitfalls/03 Empty act',
  component: PostTitle,
  args: { trigger: 'click', load: async () => POSTS[0]! },
  beforeEach: longTimeouts,
} satisfies Meta<typeof PostTitle>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The mock has already resolved, so the update falls inside the scope. It passes, by luck, with no finding. */
export const Lucky: Story = {
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByRole('button', { name: 'Load post' }));
    await act(async () => {});

    await expect(canvas.getByText('Reading the tide tables')).toBeVisible();
    await expect(verdictsOf('PostTitle')).toEqual(['act', 'act']);
  },
};

/**
 * One more timer in the component, and the same test fails: the scope closes empty, with the timer still to fire.
 * The virtual clock only makes sure that it does so on every machine. The flush itself is no finding.
 */
export const Mistake: Story = {
  args: { hop: true },
  parameters: { actTimeline: { expect: [] } },
  beforeEach: () => void clock.install(),
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByRole('button', { name: 'Load post' }));
    await act(async () => {});

    await expect(canvas.queryByText('Reading the tide tables')).toBeNull();
    await expect(verdictsOf('PostTitle')).toEqual(['act']);
  },
};

/** A wait for the title covers any number of hops. */
export const Fixed: Story = {
  args: { hop: true },
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByRole('button', { name: 'Load post' }));

    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();
    await expect(verdictsOf('PostTitle')).toEqual(['act', 'awaited']);
  },
};
