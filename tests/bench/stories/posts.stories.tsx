import type { Meta, StoryObj } from '@storybook/react';
import { expect, waitFor } from '@storybook/test';
import { HttpResponse } from 'msw';
import { Posts } from '../../../components/Posts';
import { longTimeouts } from '../../../stories/long-timeouts';
import { posts, serverError, respond } from '../../../stories/server/handlers';

export default {
  title: 'Sound/Posts',
  tags: ['sound'],
  component: Posts,
  parameters: { msw: { handlers: [posts] } },
  beforeEach: longTimeouts,
} satisfies Meta;

const answering = (reply: Parameters<typeof respond>[1], text: string | RegExp): StoryObj => ({
  parameters: { msw: { handlers: [respond('GET /api/posts', reply)] } },
  play: async ({ canvas }) => expect(await canvas.findByText(text)).toBeVisible(),
});

export const FindAll: StoryObj = {
  play: async ({ canvas }) => expect(await canvas.findAllByRole('listitem')).toHaveLength(3),
};
export const WaitFor: StoryObj = {
  play: ({ canvas }) => waitFor(() => expect(canvas.getAllByRole('listitem')).toHaveLength(3)),
};
export const Many = answering(() => Array.from({ length: 100 }, (_, id) => ({ id, title: `Post ${id}` })), 'Post 99');
export const Empty = answering(() => [], 'No posts yet.');
export const ServerError = answering(serverError, /answered 500/);
export const NetworkFailure = answering(() => HttpResponse.error(), /could not be reached/);
