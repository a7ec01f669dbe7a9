import type { Meta, StoryObj } from '@storybook/react';
import { expect, waitFor, within } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { Dashboard } from '../../components/Dashboard';
import { longTimeouts } from '../long-timeouts';
import { readings, respond, serverError } from '../server/handlers';
import { expectAwaited } from '../verdicts';

/** Three requests are out at once and may answer in any order. A wait for one says nothing about the others. */
const meta = {
  title: 'Components/Dashboard',
  component: Dashboard,
  parameters: { msw: { handlers: [readings] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof Dashboard>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Three overlapping requests and three updates, all under one wait for the last loader to go. */
export const AllLoaded: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await waitFor(() => expect(canvas.queryAllByRole('status')).toHaveLength(0));

    await expect(canvas.getByRole('region', { name: 'Wind' })).toHaveTextContent('14 knots');
    await expect(canvas.getByRole('region', { name: 'Tide' })).toHaveTextContent('3.2 m');
    await expect(canvas.getByRole('region', { name: 'Visibility' })).toHaveTextContent('9 miles');
    await expectAwaited('Widget');
  },
};

/** Each update has its own request as its cause, so the 500 reaches one widget only. */
export const OneFails: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/readings/tide', serverError), readings] } },
  play: async ({ canvas }) => {
    await waitFor(() => expect(canvas.queryAllByRole('status')).toHaveLength(0));

    await expect(canvas.getByRole('alert')).toHaveTextContent('No tide reading.');
    await expect(canvas.getByText('14 knots')).toBeVisible();
    await expect(canvas.getByText('9 miles')).toBeVisible();
    await expectAwaited('Widget');
  },
};

/** The last wait runs its whole timeout beside a request that never ends, and rejects, as the story expects. */
export const OneNeverLoads: Story = {
  beforeEach: () => void network.hold('GET /api/readings/tide'),
  play: async ({ canvas }) => {
    await canvas.findByText('14 knots');
    await canvas.findByText('9 miles');

    const tide = within(canvas.getByRole('region', { name: 'Tide' }));
    await expect(tide.findByText('3.2 m', {}, { timeout: 300 })).rejects.toMatchObject({
      message: expect.stringContaining('Unable to find'),
    });
    await expect(tide.getByRole('status')).toHaveTextContent('Loading tide…');
    await expectAwaited('Widget');
  },
};
