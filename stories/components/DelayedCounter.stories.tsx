import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { clock } from 'storybook-addon-act-timeline/test';
import { DelayedCounter } from '../../components/DelayedCounter';
import { patientWaits } from '../patient-waits';
import { verdictsOf } from '../verdicts';

/** The click only starts a timer. The update comes after the `act` of the click has closed. */
const meta = { title: 'Components/DelayedCounter', component: DelayedCounter, beforeEach: patientWaits } satisfies Meta<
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
