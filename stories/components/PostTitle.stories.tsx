import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { timeline } from 'storybook-addon-act-timeline/test';
import { PostTitle } from '../../components/PostTitle';
import { longTimeouts } from '../long-timeouts';
import { respond, post, serverError } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

/** The smallest fetch. Its response arrives outside `act`, and that is sound as long as a wait is open. */
const meta = {
  title: 'Components/PostTitle',
  component: PostTitle,
  parameters: { msw: { handlers: [post] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof PostTitle>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The request outlives Storybook's `act` around the render. Its update lands under `findByText`, so it is `awaited`. */
export const OnMount: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();
    await expectAwaited('PostTitle');
  },
};

/** One click, two verdicts: `started` is set inside the click's `act`, and `title` later, under the wait. */
export const OnClick: Story = {
  args: { trigger: 'click' },
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Load post' }));

    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();
    await expect(verdictsOf('PostTitle')).toEqual(['act', 'awaited']);
  },
};

/** The cause chain gains a timer between the response and the update. The same wait covers it. */
export const WithTimerHop: Story = {
  args: { trigger: 'click', hop: true },
  play: async ({ context }) => {
    await OnClick.play!(context);
    await expect(timeline.events('timer')).toMatchObject([{ delay: 50, outcome: 'fired' }]);
  },
};

/** A failure is an update like any other. Its cause is the request, with its 500. */
export const ServerError: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/posts/:id', serverError)] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The post could not be loaded.');
    await expectAwaited('PostTitle');
  },
};
