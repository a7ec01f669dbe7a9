import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { LoadMore } from '../../components/LoadMore';
import { longTimeouts } from '../long-timeouts';
import { respond } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

const PAGES = [
  ['06:00 Cast off', '08:30 Passed the lighthouse'],
  ['12:15 Reefed the mainsail', '17:40 Dropped anchor'],
];

/** Each page is a click inside `act`, then a response under a wait. */
const meta = {
  title: 'Components/LoadMore',
  component: LoadMore,
  parameters: { msw: { handlers: [respond('GET /api/log', (query) => PAGES[Number(query.get('page')) - 1] ?? [])] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof LoadMore>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The mount causes the first request, with no click. */
export const FirstPage: Story = {
  play: async ({ canvas }) => {
    await expect(await canvas.findAllByRole('listitem')).toHaveLength(2);
    await expectAwaited('LoadMore');
  },
};

/** The wait is for an entry of the new page. One for any list item would return at once, on the old ones. */
export const NextPage: Story = {
  play: async ({ canvas }) => {
    await userEvent.click(await canvas.findByRole('button', { name: 'Load more' }));

    await expect(await canvas.findByText('17:40 Dropped anchor')).toBeVisible();
    await expect(canvas.getAllByRole('listitem')).toHaveLength(4);
    await expect(verdictsOf('LoadMore').slice(1)).toEqual(['act', 'awaited']);
  },
};

/** Three requests in a row. The last answers with nothing, and the button goes. */
export const LastPage: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await userEvent.click(await canvas.findByRole('button', { name: 'Load more' }));
    await userEvent.click(await canvas.findByRole('button', { name: 'Load more' }));

    await expect(await canvas.findByText('That is everything.')).toBeVisible();
    await expect(canvas.queryByRole('button')).not.toBeInTheDocument();
    await expect(verdictsOf('LoadMore').slice(1)).toEqual(['act', 'awaited', 'act', 'awaited']);
  },
};

/** A hold that begins mid-story fails only the second request. The third asks for the same page again. */
export const FailedPage: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    const more = await canvas.findByRole('button', { name: 'Load more' });
    const held = network.hold('GET /api/log');
    await userEvent.click(more);
    await held.fail();

    await expect(await canvas.findByRole('alert')).toHaveTextContent('Page 2 could not be loaded.');
    await expect(canvas.getAllByRole('listitem')).toHaveLength(2);

    await userEvent.click(canvas.getByRole('button', { name: 'Retry' }));
    await expect(await canvas.findByText('17:40 Dropped anchor')).toBeVisible();
    await expect(network.requests().map(({ query }) => query.page)).toEqual(['1', '2', '2']);
    await expect(verdictsOf('LoadMore').slice(1)).toEqual(['act', 'awaited', 'act', 'awaited']);
  },
};
