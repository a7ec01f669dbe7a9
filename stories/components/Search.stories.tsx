import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { clock, network, timeline } from 'storybook-addon-act-timeline/test';
import { Search } from '../../components/Search';
import { longTimeouts } from '../long-timeouts';
import { respond, serverError } from '../server/handlers';
import { verdictsOf } from '../verdicts';

const PORTS = ['Jaffa', 'Jakarta', 'Jeddah', 'Lisbon'];
const search = respond('GET /api/search', (query) =>
  PORTS.filter((port) => port.toLowerCase().startsWith(query.get('q')!)),
);

/** A debounce runs on the virtual clock here: on real time, a slow machine types slowly enough to end it early. */
const meta = {
  title: 'Components/Search',
  component: Search,
  parameters: { msw: { handlers: [search] } },
  beforeEach: [longTimeouts, () => void clock.install()],
} satisfies Meta<typeof Search>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Select the last update: typed "ja" → 300 ms timer → request → results. */
export const Results: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByRole('searchbox'), 'ja');
    await clock.advance(300);

    const rows = await canvas.findAllByRole('listitem');
    await expect(rows.map((row) => row.textContent)).toEqual(['Jaffa', 'Jakarta']);
    await expect(verdictsOf('Search')).toEqual(['act', 'act', 'act', 'awaited']);
  },
};

/** Each key clears the timer of the one before. Only the last timer fires, and there is one request. */
export const FastTyping: Story = {
  play: async ({ canvas }) => {
    for (const key of 'lis') {
      await userEvent.type(canvas.getByRole('searchbox'), key);
      await clock.advance(299);
    }
    await expect(network.requests()).toEqual([]);
    await clock.advance(1);

    await expect(await canvas.findByText('Lisbon')).toBeVisible();
    await expect(network.requests()).toMatchObject([{ query: { q: 'lis' } }]);
    await expect(verdictsOf('Search')).toEqual(['act', 'act', 'act', 'act', 'awaited']);
  },
};

/** The key and the timer update inside `act`. The empty response is `awaited`. */
export const NoResults: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByRole('searchbox'), 'x');
    await clock.advance(300);

    await expect(await canvas.findByText('No ports found.')).toBeVisible();
    await expect(verdictsOf('Search')).toEqual(['act', 'act', 'awaited']);
  },
};

/** The same chain, with a 500 as its last link. */
export const ServerError: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/search', serverError)] } },
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByRole('searchbox'), 'j');
    await clock.advance(300);

    await expect(await canvas.findByRole('alert')).toHaveTextContent('The ports could not be loaded.');
    await expect(verdictsOf('Search')).toEqual(['act', 'act', 'awaited']);
  },
};

/** Clearing takes effect inside its own `act`. No timer and no request follow. */
export const Cleared: Story = {
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByRole('searchbox'), 'l');
    await clock.advance(300);
    await canvas.findByText('Lisbon');

    await userEvent.clear(canvas.getByRole('searchbox'));
    await expect(canvas.queryByRole('list')).not.toBeInTheDocument();
    await clock.advance(300);
    await expect(network.requests()).toHaveLength(1);
    await expect(verdictsOf('Search')).toEqual(['act', 'act', 'awaited', 'act', 'act']);
  },
};

/** The older response is released last, to no effect: its request was aborted when the newer one began. */
export const AnswersOutOfOrder: Story = {
  play: async ({ canvas }) => {
    const held = network.hold('GET /api/search');
    await userEvent.type(canvas.getByRole('searchbox'), 'j');
    await clock.advance(300);
    await userEvent.type(canvas.getByRole('searchbox'), 'a');
    await clock.advance(300);

    const [older, newer] = await held.waiting(2);
    await newer!.release();
    await older!.release();

    await expect(await canvas.findByText('Jakarta')).toBeVisible();
    await expect(canvas.queryByText('Jeddah')).not.toBeInTheDocument();
    await expect(timeline.events('request').map(({ outcome }) => outcome)).toEqual(['aborted', 'answered']);
    await expect(verdictsOf('Search')).toEqual(['act', 'act', 'act', 'act', 'awaited']);
  },
};
