import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent, waitFor } from '@storybook/test';
import { clock } from 'storybook-addon-act-timeline/test';
import { DelayedCheckbox } from '../../components/DelayedCheckbox';
import { verdictsOf } from '../verdicts';

/** The element is there all along and only its state changes, which calls for `waitFor`. */
const meta = { title: 'Components/DelayedCheckbox', component: DelayedCheckbox } satisfies Meta<typeof DelayedCheckbox>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Two real seconds under one `waitFor`, and an `awaited` update at their end. */
export const RealTime: Story = {
  play: async ({ canvas }) => {
    const checkbox = canvas.getByRole('checkbox', { name: 'Anchor light' });
    await userEvent.click(checkbox);

    await waitFor(() => expect(checkbox).toBeChecked(), { timeout: 10_000 });
    await expect(verdictsOf('DelayedCheckbox')).toEqual(['awaited']);
  },
};

/** `clock.advance` checks the delay, and `clock.next()` just runs to the next timer. Both updates are inside `act`. */
export const VirtualClock: Story = {
  play: async ({ canvas }) => {
    clock.install();
    const checkbox = canvas.getByRole('checkbox', { name: 'Anchor light' });

    await userEvent.click(checkbox);
    await clock.advance(1999);
    await expect(checkbox).not.toBeChecked();
    await clock.advance(1);
    await expect(checkbox).toBeChecked();

    await userEvent.click(checkbox);
    await clock.next();
    await expect(checkbox).not.toBeChecked();
    await expect(verdictsOf('DelayedCheckbox')).toEqual(['act', 'act']);
  },
};
