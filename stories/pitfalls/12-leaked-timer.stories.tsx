import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { clock, timeline } from 'storybook-addon-act-timeline/test';
import { DelayedMessage } from '../../components/DelayedMessage';
import { Dismissible } from '../Dismissible';
import { verdictsOf } from '../verdicts';
import { LeakyMessage } from './faulty/LeakyMessage';

/** React ignores state set on an unmounted component, and says nothing. The virtual clock keeps this leak inside its story. */
const meta = { title: 'Pitfalls/12 Leaked timer', beforeEach: () => void clock.install() } satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** The timer outlives the unmount and fires. What it sets is dropped, and has no verdict. */
export const Mistake: Story = {
  parameters: { actTimeline: { expect: ['leaked-work'] } },
  render: () => (
    <Dismissible>
      <LeakyMessage>Welcome aboard.</LeakyMessage>
    </Dismissible>
  ),
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Dismiss' }));
    await clock.advance(1000);

    await expect(canvas.queryByText('Welcome aboard.')).not.toBeInTheDocument();
    await expect(timeline.events('dropped')).toMatchObject([{ component: 'LeakyMessage' }]);
    await expect(verdictsOf('LeakyMessage')).toEqual([]);
  },
};

/** The screen is the same. The timer ends at the unmount, cleared by the effect's clean-up. */
export const Fixed: Story = {
  render: () => (
    <Dismissible>
      <DelayedMessage>Welcome aboard.</DelayedMessage>
    </Dismissible>
  ),
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Dismiss' }));
    await clock.advance(1000);

    await expect(canvas.queryByText('Welcome aboard.')).not.toBeInTheDocument();
    await expect(timeline.events('dropped')).toEqual([]);
    await expect(verdictsOf('DelayedMessage')).toEqual([]);
  },
};
