import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { clock, timeline } from 'storybook-addon-act-timeline/test';
import { DelayedCounter } from '../../components/DelayedCounter';
import { Dismissible } from '../Dismissible';
import { longTimeouts } from '../long-timeouts';
import { verdictsOf } from '../verdicts';

/** The click only starts a timer. The update comes after the `act` of the click has closed. */
const meta = { title: 'Components/DelayedCounter', component: DelayedCounter, beforeEach: longTimeouts } satisfies Meta<
  typeof DelayedCounter
>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The chain is click → 50 ms timer → update, and the update is `awaited`. */
export const WaitedFor: Story = {
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));

    await expect(await canvas.findByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('DelayedCounter')).toEqual(['awaited']);
  },
};

/** The timer is virtual and fires inside the `act` of `clock.advance`. Now "not yet" can be asserted too. */
export const OnTheVirtualClock: Story = {
  play: async ({ canvas }) => {
    clock.install();
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));

    await clock.advance(49);
    await expect(canvas.getByText('Count: 0')).toBeVisible();
    await clock.advance(1);
    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('DelayedCounter')).toEqual(['act']);
  },
};

/** Two timers are pending at once. Each adds to the count as it is when it fires, so neither click is lost. */
export const TwoQuickClicks: Story = {
  play: async ({ canvas }) => {
    clock.install();
    await userEvent.dblClick(canvas.getByRole('button', { name: 'Add one' }));
    await clock.runAll();

    await expect(canvas.getByText('Count: 2')).toBeVisible();
    await expect(verdictsOf('DelayedCounter')).toEqual(['act', 'act']);
  },
};

/** A timer that an event handler set needs clearing too. This one ends at the unmount. */
export const UnmountedEarly: Story = {
  render: () => (
    <Dismissible>
      <DelayedCounter />
    </Dismissible>
  ),
  play: async ({ canvas }) => {
    clock.install();
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));
    await userEvent.click(canvas.getByRole('button', { name: 'Dismiss' }));
    await clock.advance(50);

    await expect(canvas.queryByRole('status')).not.toBeInTheDocument();
    await expect(timeline.events('timer').map(({ outcome }) => outcome)).toEqual(['cleared']);
    await expect(verdictsOf('DelayedCounter')).toEqual([]);
  },
};
