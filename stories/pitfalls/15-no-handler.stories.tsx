import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { Posts } from '../../components/Posts';
import { longTimeouts } from '../long-timeouts';
import { respond, serverError } from '../server/handlers';
import { expectAwaited } from '../verdicts';

/** A request that no handler matches goes to the real network. An error story then passes for the wrong reason. */
const meta = { title: 'Pitfalls/15 No handler', component: Posts, beforeEach: longTimeouts } satisfies Meta<
  typeof Posts
>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The handler's path lacks an "s". The request is marked unhandled, and its status is Storybook's own 404. */
export const Mistake: Story = {
  parameters: {
    msw: { handlers: [respond('GET /api/post', serverError)] },
    actTimeline: { expect: ['unhandled-request'] },
  },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toBeVisible();
    await expectAwaited('Posts');
  },
};

/** The handler matches, the request ends with its 500, and the story checks which error it is. */
export const Fixed: Story = {
  parameters: { msw: { handlers: [respond('GET /api/posts', serverError)] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The server answered 500.');
    await expectAwaited('Posts');
  },
};
