import type { Meta, StoryObj } from '@storybook/react';
import { expect, waitFor } from '@storybook/test';
import { PostTitle } from '../../components/PostTitle';
import { containStrayWait } from '../contain-stray-wait';
import { longTimeouts } from '../long-timeouts';
import { respond, post, serverError } from '../server/handlers';
import { expectAwaited } from '../verdicts';

/** A wait that nobody awaits cannot fail its story. In both mistakes the endpoint is broken, and the stock runner is green. */
const meta = {
  title: 'Pitfalls/07 Missing await',
  component: PostTitle,
  parameters: { msw: { handlers: [respond('GET /api/posts/:id', serverError)] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof PostTitle>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The `waitFor` bar runs past the end of play. The title that it waits for never comes. */
export const Mistake: Story = {
  beforeEach: containStrayWait,
  parameters: { actTimeline: { expect: ['missing-await'] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The post could not be loaded.');
    await expectAwaited('PostTitle');

    waitFor(() => expect(canvas.getByText('Reading the tide tables')).toBeVisible(), { timeout: 1000 });
  },
};

/** The assertion is about a promise, and a promise is always truthy. */
export const MistakeWithFindBy: Story = {
  beforeEach: containStrayWait,
  parameters: { actTimeline: { expect: ['missing-await'] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The post could not be loaded.');
    await expectAwaited('PostTitle');

    await expect(canvas.findByText('Reading the tide tables', {}, { timeout: 1000 })).toBeTruthy();
  },
};

/** Awaited, the wait ends inside play, and the story passes only once the endpoint works. */
export const Fixed: Story = {
  parameters: { msw: { handlers: [post] } },
  play: async ({ canvas }) => {
    await waitFor(() => expect(canvas.getByText('Reading the tide tables')).toBeVisible());
    await expectAwaited('PostTitle');
  },
};
