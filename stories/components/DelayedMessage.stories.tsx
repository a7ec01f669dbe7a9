import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { clock, timeline } from 'storybook-addon-act-timeline/test';
import { DelayedMessage } from '../../components/DelayedMessage';
import { Dismissible } from '../Dismissible';
import { verdictsOf } from '../verdicts';

/** Only a clock that stands still can prove that something is absent. */
const meta = {
  title: 'Components/DelayedMessage',
  component: DelayedMessage,
  args: { children: 'Welcome aboard.' },
  decorators: [
    (Story) => (
      <Dismissible>
        <Story />
      </Dismissible>
    ),
  ],
  beforeEach: () => void clock.install(),
} satisfies Meta<typeof DelayedMessage>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Two advances, and only the second has an update inside it. */
export const AbsentThenPresent: Story = {
  play: async ({ canvas }) => {
    await clock.advance(999);
    await expect(canvas.queryByText('Welcome aboard.')).not.toBeInTheDocument();

    await clock.advance(1);
    await expect(canvas.getByText('Welcome aboard.')).toBeVisible();
    await expect(verdictsOf('DelayedMessage')).toEqual(['act']);
  },
};

/** The timer ends at the unmount, as cleared. Nothing follows it. */
export const UnmountedEarly: Story = {
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Dismiss' }));
    await clock.advance(1000);

    await expect(canvas.queryByText('Welcome aboard.')).not.toBeInTheDocument();
    await expect(timeline.events('timer').map(({ outcome }) => outcome)).toEqual(['cleared']);
    await expect(verdictsOf('DelayedMessage')).toEqual([]);
  },
};
