import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { getUser } from '../../components/api';
import { NoInterface } from '../NoInterface';
import { user } from '../server/handlers';

/** Assertions in a `catch` run only if the call fails. `expect.assertions(n)` is no guard: on Storybook 8.6 a wrong count passes. */
const meta = {
  title: 'Pitfalls/16 Catch that never runs',
  render: () => <NoInterface />,
  parameters: { msw: { handlers: [user] } },
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** The user exists. The request ends with a 200, and the assertion about a 404 is nowhere on the timeline. */
export const Mistake: Story = {
  parameters: { actTimeline: { expect: [] } },
  play: async () => {
    let checked = false;
    try {
      await getUser(3);
    } catch (error) {
      await expect(error).toMatchObject({ status: 404 });
      checked = true;
    }

    // What the test above missed.
    await expect(checked).toBe(false);
    await expect(network.requests()).toMatchObject([{ status: 200 }]);
  },
};

/** `rejects` would have failed on that 200. With a user who is really missing, it follows a 404. */
export const Fixed: Story = {
  play: async () => {
    await expect(getUser(99)).rejects.toMatchObject({ status: 404 });
    await expect(network.requests()).toMatchObject([{ status: 404 }]);
  },
};
