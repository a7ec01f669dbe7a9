import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { settled } from 'storybook-addon-act-timeline/test';
import { Dashboard } from '../../components/Dashboard';
import { UserProfile } from '../../components/UserProfile';
import { longTimeouts } from '../long-timeouts';
import { readings, user } from '../server/handlers';
import { answersInOrder } from '../server/in-order';
import { UserSwitcher } from '../UserSwitcher';
import { StaleProfile } from './faulty/StaleProfile';

/**
 * A flaky test passes for as long as its responses come in the usual order, so no rule sees anything wrong with it.
 * Open a mistake, press **Hunt races** in the panel, and follow **Replay** to watch it fail.
 */
const meta = {
  title: 'Pitfalls/17 Lucky order',
  parameters: { msw: { handlers: [user, readings] } },
  beforeEach: longTimeouts,
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** The race is the test's. It waits for the wind, and takes for granted that the tide has come by then. */
export const MistakeInTest: Story = {
  parameters: { actTimeline: { expect: [] } },
  beforeEach: answersInOrder('/api/readings/tide', '/api/readings/wind'),
  render: () => <Dashboard />,
  play: async ({ canvas }) => {
    await canvas.findByText('9 miles');
    await canvas.findByText('14 knots');

    await expect(canvas.getByText('3.2 m')).toBeVisible();
  },
};

/** Each reading has a wait of its own, so no order fails the story. */
export const FixedTest: Story = {
  beforeEach: MistakeInTest.beforeEach,
  render: MistakeInTest.render,
  play: async ({ canvas }) => {
    await canvas.findByText('9 miles');
    await canvas.findByText('14 knots');

    await expect(await canvas.findByText('3.2 m')).toBeVisible();
  },
};

/** The race is the component's. It shows the right user only because the older request is answered first. */
export const MistakeInComponent: Story = {
  parameters: { actTimeline: { expect: [] } },
  beforeEach: answersInOrder('/api/users/1', '/api/users/2'),
  render: () => <UserSwitcher Profile={StaleProfile} />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Next user' }));
    await settled();

    await expect(canvas.getByText('Ben Okafor')).toBeVisible();
  },
};

/** This component aborts the older request, so the same play function passes in any order. */
export const FixedComponent: Story = {
  render: () => <UserSwitcher Profile={UserProfile} />,
  play: MistakeInComponent.play,
};
