import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { UserProfile } from '../../components/UserProfile';
import { longTimeouts } from '../long-timeouts';
import { user } from '../server/handlers';
import { UserSwitcher } from '../UserSwitcher';
import { verdictsOf } from '../verdicts';
import { StaleProfile } from './faulty/StaleProfile';

let first: ReturnType<typeof network.hold>;

/**
 * Responses need not come in the order of their requests. Both stories move on to user 2, and answer for user 1 last.
 * They set that order themselves, so a hunt has nothing to find here. Pitfall 17 has the same mistake for it to find.
 */
const meta = {
  title: 'Pitfalls/13 Stale response',
  parameters: { msw: { handlers: [user] } },
  beforeEach() {
    first = network.hold('GET /api/users/1');
    return longTimeouts();
  },
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** The first request ends after the second, and its update puts the wrong user on screen. */
export const Mistake: Story = {
  parameters: { actTimeline: { expect: ['stale-response'] } },
  render: () => <UserSwitcher Profile={StaleProfile} />,
  play: async ({ canvas }) => {
    const [older] = await first.waiting(1);
    await userEvent.click(canvas.getByRole('button', { name: 'Next user' }));
    await canvas.findByText('Ben Okafor');
    await older!.release();

    await expect(await canvas.findByText('Ada Park')).toBeVisible();
    await expect(verdictsOf('StaleProfile')).toEqual(['awaited', 'awaited']);
  },
};

/** The first request ends at the click, aborted. Releasing it changes nothing. */
export const Fixed: Story = {
  render: () => <UserSwitcher Profile={UserProfile} />,
  play: async ({ canvas }) => {
    const [older] = await first.waiting(1);
    await userEvent.click(canvas.getByRole('button', { name: 'Next user' }));
    await canvas.findByText('Ben Okafor');
    await older!.release();

    await expect(canvas.getByText('Ben Okafor')).toBeVisible();
    await expect(verdictsOf('UserProfile')).toEqual(['awaited']);
  },
};
