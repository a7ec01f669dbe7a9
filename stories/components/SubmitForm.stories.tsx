import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { SubmitForm } from '../../components/SubmitForm';
import { longTimeouts } from '../long-timeouts';
import { respond, serverError } from '../server/handlers';
import { verdictsOf } from '../verdicts';

/** One handler, two verdicts: what it sets before its `await` is inside `act`, and what it sets after is not. */
const meta = {
  title: 'Components/SubmitForm',
  component: SubmitForm,
  parameters: { msw: { handlers: [respond('POST /api/bookings', () => ({ id: 1 }))] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof SubmitForm>;
export default meta;
type Story = StoryObj<typeof meta>;

/** `status` goes to `sending` in the `act` of the click, and to `sent` under the wait. */
export const Success: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Boat'), 'Tern');
    await userEvent.click(canvas.getByRole('button', { name: 'Book' }));

    await expect(await canvas.findByText('Your berth is booked.')).toBeVisible();
    await expect(verdictsOf('SubmitForm')).toEqual(['act', 'awaited']);
  },
};

/** The POST is held, so the disabled button can be checked at leisure. A second Enter sends nothing. */
export const Submitting: Story = {
  play: async ({ canvas }) => {
    const held = network.hold('POST /api/bookings');
    await userEvent.type(canvas.getByLabelText('Boat'), 'Tern{Enter}{Enter}');

    await expect(canvas.getByRole('button', { name: 'Booking…' })).toBeDisabled();
    await held.release();
    await expect(await canvas.findByRole('button', { name: 'Book' })).toBeEnabled();
    await expect(network.requests()).toHaveLength(1);
    await expect(verdictsOf('SubmitForm')).toEqual(['act', 'awaited']);
  },
};

/** The 500 causes the second update. What was typed is still there. */
export const ServerError: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('POST /api/bookings', serverError)] } },
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Boat'), 'Tern');
    await userEvent.click(canvas.getByRole('button', { name: 'Book' }));

    await expect(await canvas.findByRole('alert')).toHaveTextContent('The booking did not go through.');
    await expect(canvas.getByLabelText('Boat')).toHaveValue('Tern');
    await expect(verdictsOf('SubmitForm')).toEqual(['act', 'awaited']);
  },
};

/** Validation is synchronous: one update inside `act`, no request, and no need to wait. */
export const RequiredField: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Book' }));

    await expect(canvas.getByLabelText('Boat')).toHaveAccessibleDescription('Enter the name of the boat.');
    await expect(network.requests()).toEqual([]);
    await expect(verdictsOf('SubmitForm')).toEqual(['act']);
  },
};

/** `network.requests` has the parsed body of the one POST on the timeline. No spy is needed. */
export const BodyIsSent: Story = {
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByLabelText('Shore power'));
    await userEvent.type(canvas.getByLabelText('Boat'), ' Tern {Enter}');

    await expect(await canvas.findByText('Your berth is booked.')).toBeVisible();
    await expect(network.requests('POST /api/bookings').map(({ body }) => body)).toEqual([
      { boat: 'Tern', power: true },
    ]);
    await expect(verdictsOf('SubmitForm')).toEqual(['act', 'awaited']);
  },
};
