import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network, timeline } from 'storybook-addon-act-timeline/test';
import { UserProfile } from '../../components/UserProfile';
import { longTimeouts } from '../long-timeouts';
import { user } from '../server/handlers';
import { UserSwitcher } from '../UserSwitcher';
import { expectAwaited, verdictsOf } from '../verdicts';

/** A fetch that depends on a prop, can fail in two ways, and can be overtaken. */
const meta = {
  title: 'Components/UserProfile',
  component: UserProfile,
  args: { id: 1 },
  parameters: { msw: { handlers: [user] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof UserProfile>;
export default meta;
type Story = StoryObj<typeof meta>;

let held: ReturnType<typeof network.hold>;

function holdUsers() {
  held = network.hold('GET /api/users/:id');
}

/** Select the update of `user`: its chain runs from the render through the effect and the request. */
export const Found: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Ada Park')).toBeVisible();
    await expect(canvas.getByText('Navigator')).toBeVisible();
    await expectAwaited('UserProfile');
  },
};

/** A held request, and no update: the loading state stays for as long as you look. */
export const Loading: Story = {
  beforeEach: holdUsers,
  play: async ({ canvas }) => {
    await held.waiting(1);

    await expect(canvas.getByRole('status')).toHaveTextContent('Loading profile…');
    await expect(verdictsOf('UserProfile')).toEqual([]);
  },
};

/** The request is answered, with a 404. That is not worth a retry, so none is offered. */
export const NotFound: Story = {
  tags: ['flow'],
  args: { id: 99 },
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('There is no user 99.')).toBeVisible();
    await expect(canvas.queryByRole('button')).not.toBeInTheDocument();
    await expectAwaited('UserProfile');
  },
};

/** Two requests. `fail()` ends the first and the hold; the second is caused by the click on Retry. */
export const ErrorThenRetry: Story = {
  tags: ['flow'],
  beforeEach: holdUsers,
  play: async ({ canvas }) => {
    await held.fail();
    await userEvent.click(await canvas.findByRole('button', { name: 'Retry' }));

    await expect(await canvas.findByText('Ada Park')).toBeVisible();
    await expect(verdictsOf('UserProfile')).toEqual(['awaited', 'act', 'awaited']);
  },
};

/** The effect's clean-up aborts the first request, so only the second causes an update. */
export const IdChangesInFlight: Story = {
  render: () => <UserSwitcher Profile={UserProfile} />,
  beforeEach: holdUsers,
  play: async ({ canvas }) => {
    await held.waiting(1);
    await userEvent.click(canvas.getByRole('button', { name: 'Next user' }));
    await held.release();

    await expect(await canvas.findByText('Ben Okafor')).toBeVisible();
    await expect(timeline.events('request').map(({ outcome }) => outcome)).toEqual(['aborted', 'answered']);
    await expect(verdictsOf('UserProfile')).toEqual(['awaited']);
  },
};
