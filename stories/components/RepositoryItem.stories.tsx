import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { RepositoryItem } from '../../components/RepositoryItem';
import { longTimeouts } from '../long-timeouts';
import { icon } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

/** A component with no state can still have an asynchronous child. Wait for the child, or leave it out. */
const meta = {
  title: 'Components/RepositoryItem',
  component: RepositoryItem,
  args: { name: 'tide-tables', description: 'High and low water for any harbour' },
  parameters: { msw: { handlers: [icon] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof RepositoryItem>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The only update is in the lane of `RepositoryIcon`. The story waits for it by role and name. */
export const WaitForTheIcon: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await expect(canvas.getByRole('heading', { name: 'tide-tables' })).toBeVisible();
    await expect(await canvas.findByRole('img', { name: 'Sailboat' })).toBeVisible();
    await expectAwaited('RepositoryIcon');
  },
};

/** With a stand-in for the child, the timeline has no request and there is nothing to wait for. */
export const StandInIcon: Story = {
  args: { Icon: ({ name }) => <span className="avatar">{name.slice(0, 2)}</span> },
  play: async ({ canvas }) => {
    await expect(canvas.getByText('ti')).toBeVisible();
    await expect(canvas.getByText('High and low water for any harbour')).toBeVisible();
    await expect(network.requests()).toEqual([]);
    await expect(verdictsOf('RepositoryIcon')).toEqual([]);
  },
};
