import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network } from 'storybook-addon-act-timeline/test';
import { Students } from '../../components/Students';
import { longTimeouts } from '../long-timeouts';
import { respond, students } from '../server/handlers';
import { STUDENTS } from '../server/records';
import { verdictsOf } from '../verdicts';
import { ForgetfulStudents } from './faulty/ForgetfulStudents';

let calls = 0;

/** A mock that answers "all, then filtered" does the filtering for the component. No rule can see that. */
const meta = { title: 'Pitfalls/14 Mock by call order', beforeEach: longTimeouts } satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** The row goes, and the test is content. But the network lane shows the same URL twice, with no name in it. */
export const Mistake: Story = {
  parameters: {
    msw: { handlers: [respond('GET /api/students', () => (calls++ === 0 ? STUDENTS : ['Cleo Marsh']))] },
    actTimeline: { expect: [] },
  },
  beforeEach() {
    calls = 0;
  },
  render: () => <ForgetfulStudents />,
  play: async ({ canvas }) => {
    await canvas.findByText('Ada Park');
    await userEvent.type(canvas.getByRole('textbox', { name: 'Name' }), 'Cleo{Enter}');
    await expect(await canvas.findByRole('listitem')).toHaveTextContent('Cleo Marsh');

    // What the test above missed.
    await expect(network.requests().map(({ query }) => query)).toEqual([{}, {}]);
    await expect(verdictsOf('Results').at(-1)).toBe('awaited');
  },
};

/** This handler filters by the query, so only a component that sends the name can pass. See the second URL. */
export const Fixed: Story = {
  parameters: { msw: { handlers: [students] } },
  render: () => <Students />,
  play: async ({ canvas }) => {
    await canvas.findByText('Ada Park');
    await userEvent.type(canvas.getByRole('textbox', { name: 'Name' }), 'Cleo{Enter}');
    await expect(await canvas.findByRole('listitem')).toHaveTextContent('Cleo Marsh');

    await expect(network.requests().at(-1)?.query).toEqual({ name: 'Cleo' });
    await expect(verdictsOf('Students').at(-1)).toBe('awaited');
  },
};
