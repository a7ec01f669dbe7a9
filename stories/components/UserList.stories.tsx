import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network, settled } from 'storybook-addon-act-timeline/test';
import { UserList } from '../../components/UserList';
import { longTimeouts } from '../long-timeouts';
import { users } from '../server/handlers';
import { verdictsOf } from '../verdicts';

/** Nothing loads until the user asks. */
const meta = {
  title: 'Components/UserList',
  component: UserList,
  parameters: { msw: { handlers: [users] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof UserList>;
export default meta;
type Story = StoryObj<typeof meta>;

/** An empty network lane, and no update. `settled()` returns at once, since nothing is pending. */
export const Before: Story = {
  play: async ({ canvas }) => {
    await settled();

    await expect(canvas.getByRole('button', { name: 'Load users' })).toBeEnabled();
    await expect(network.requests()).toEqual([]);
    await expect(verdictsOf('UserList')).toEqual([]);
  },
};

/** Both updates trace back to the click: one inside its `act`, and one by way of the request. */
export const After: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Load users' }));

    await expect(await canvas.findAllByRole('listitem')).toHaveLength(3);
    await expect(canvas.getByText('Cleo Marsh')).toBeVisible();
    await expect(verdictsOf('UserList')).toEqual(['act', 'awaited']);
  },
};
