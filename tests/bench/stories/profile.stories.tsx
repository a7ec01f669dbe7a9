import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { UserProfile } from '../../../components/UserProfile';
import { longTimeouts } from '../../../stories/long-timeouts';
import { serverError, user, respond } from '../../../stories/server/handlers';
import { UserSwitcher } from '../../../stories/UserSwitcher';

export default {
  title: 'Sound/Profile',
  tags: ['sound'],
  component: UserProfile,
  args: { id: 1 },
  parameters: { msw: { handlers: [user] } },
  beforeEach: longTimeouts,
} satisfies Meta;

const showing = (id: number, text: string): StoryObj => ({
  args: { id },
  play: async ({ canvas }) => expect(await canvas.findByText(text)).toBeVisible(),
});

export const First = showing(1, 'Ada Park');
export const Second = showing(2, 'Ben Okafor');
export const NotFound = showing(99, 'There is no user 99.');

export const Fails: StoryObj = {
  parameters: { msw: { handlers: [respond('GET /api/users/:id', serverError)] } },
  play: async ({ canvas }) => expect(await canvas.findByRole('button', { name: 'Retry' })).toBeVisible(),
};

export const FailsTwice: StoryObj = {
  ...Fails,
  play: async ({ canvas }) => {
    await userEvent.click(await canvas.findByRole('button', { name: 'Retry' }));
    await expect(await canvas.findByRole('button', { name: 'Retry' })).toBeVisible();
  },
};

export const Switches: StoryObj = {
  render: () => <UserSwitcher Profile={UserProfile} />,
  play: async ({ canvas }) => {
    await canvas.findByText('Ada Park');
    await userEvent.click(canvas.getByRole('button', { name: 'Next user' }));
    await expect(await canvas.findByText('Ben Okafor')).toBeVisible();
  },
};
