import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { network, settled } from 'storybook-addon-act-timeline/test';
import { PlanTable, type Plan } from '../../components/PlanTable';
import { longTimeouts } from '../long-timeouts';
import { respond, serverError } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

const PLANS: Plan[] = [
  { name: 'Dinghy', price: { cents: 450, per: 'month' }, limits: { boats: 1 } },
  { name: 'Fleet', price: { cents: 19900, per: 'year' }, limits: { boats: 12 } },
];

let held: ReturnType<typeof network.hold>;

/** The table is there before its data, so finding the table proves nothing. Wait for a row. */
const meta = {
  title: 'Components/PlanTable',
  component: PlanTable,
  parameters: { msw: { handlers: [respond('GET /api/plans', () => PLANS)] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof PlanTable>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The first assertion runs while the request is held. The rows come with the one update. */
export const HeaderThenRows: Story = {
  tags: ['flow'],
  beforeEach() {
    held = network.hold('GET /api/plans');
  },
  play: async ({ canvas }) => {
    await expect(canvas.getAllByRole('row')).toHaveLength(1);
    await held.release();

    await expect(await canvas.findByRole('row', { name: 'Dinghy 1 €4.50 a month' })).toBeVisible();
    await expect(canvas.getByRole('row', { name: 'Fleet 12 €199.00 a year' })).toBeVisible();
    await expect(verdictsOf('PlanTable')).toEqual(['awaited']);
  },
};

/** The 500 causes an update of `failed`, and the header stays alone. */
export const ServerError: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/plans', serverError)] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The plans could not be loaded.');
    await expect(canvas.getAllByRole('row')).toHaveLength(1);
    await expectAwaited('PlanTable');
  },
};

/** One bar in the network lane. `settled()` gives a second request its chance before they are counted. */
export const RequestedOnce: Story = {
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Fleet')).toBeVisible();
    await settled();

    await expect(network.requests()).toMatchObject([{ method: 'GET', status: 200 }]);
    await expectAwaited('PlanTable');
  },
};
