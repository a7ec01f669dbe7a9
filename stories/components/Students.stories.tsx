import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { Students } from '../../components/Students';
import { longTimeouts } from '../long-timeouts';
import { respond, students } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

/** A bundler may append `$1` to a function's name. The timeline has the name as it is written. */
const nameOf = (component?: { name: string }): string => component!.name.replace(/\$\d+$/, '');

let held: ReturnType<typeof network.hold>;

/** These play functions know only what the user sees, so `StudentsClass` runs the very same ones. */
const meta = {
  title: 'Components/Students',
  component: Students,
  parameters: { msw: { handlers: [students] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof Students>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Three rows from one `awaited` update. */
export const Many: Story = {
  tags: ['flow'],
  play: async ({ canvas, component }) => {
    await expect(await canvas.findAllByRole('listitem')).toHaveLength(3);
    await expectAwaited(nameOf(component));
  },
};

/** The same timeline with another response. Select the update to see its value. */
export const One: Story = {
  parameters: { msw: { handlers: [respond('GET /api/students', () => ['Ada Park'])] } },
  play: async ({ canvas, component }) => {
    await expect(await canvas.findByRole('listitem')).toHaveTextContent('Ada Park');
    await expectAwaited(nameOf(component));
  },
};

/** An empty response is still an update, and the story waits for what it shows. */
export const Zero: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/students', () => [])] } },
  play: async ({ canvas, component }) => {
    await expect(await canvas.findByText('No students found.')).toBeVisible();
    await expectAwaited(nameOf(component));
  },
};

/** No rows here either, but for another reason: the request is held and nothing has updated. */
export const NoneAtFirst: Story = {
  beforeEach() {
    held = network.hold('GET /api/students');
  },
  play: async ({ canvas, component }) => {
    await held.waiting(1);

    await expect(canvas.getByText('Loading students…')).toBeVisible();
    await expect(canvas.queryAllByRole('listitem')).toEqual([]);
    await expect(verdictsOf(nameOf(component))).toEqual([]);
  },
};

/** The submit sets the name inside `act`. That causes a second request, whose response is `awaited`. */
export const FilterRemovesRow: Story = {
  tags: ['flow'],
  play: async ({ canvas, component }) => {
    await canvas.findByText('Cleo Marsh');
    await userEvent.type(canvas.getByRole('textbox', { name: 'Name' }), 'Ada{Enter}');

    const rows = await canvas.findAllByRole('listitem');
    await expect(rows.map((row) => row.textContent)).toEqual(['Ada Park', 'Adam Novak']);
    await expect(verdictsOf(nameOf(component)).slice(1)).toEqual(['act', 'awaited']);
  },
};

/** The second bar in the network lane carries the name, and `network.requests` hands it over decoded. */
export const FilterIsSent: Story = {
  play: async ({ canvas, component }) => {
    await canvas.findByText('Cleo Marsh');
    await userEvent.type(canvas.getByRole('textbox', { name: 'Name' }), 'A & B{Enter}');

    await expect(await canvas.findByText('No students found.')).toBeVisible();
    await expect(network.requests('GET /api/students').map(({ query }) => query)).toEqual([
      { name: '' },
      { name: 'A & B' },
    ]);
    await expect(verdictsOf(nameOf(component)).slice(1)).toEqual(['act', 'awaited']);
  },
};
