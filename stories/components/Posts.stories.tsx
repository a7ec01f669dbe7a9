import type { Meta, StoryObj } from '@storybook/react';
import { expect, waitFor, waitForElementToBeRemoved } from '@storybook/test';
import { HttpResponse } from 'msw';
import { network } from 'storybook-addon-act-timeline/test';
import { Posts } from '../../components/Posts';
import { longTimeouts } from '../long-timeouts';
import { respond, posts, serverError } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

/** A list through axios, in every state, and three ways to wait for it. */
const meta = {
  title: 'Components/Posts',
  component: Posts,
  parameters: { msw: { handlers: [posts] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof Posts>;
export default meta;
type Story = StoryObj<typeof meta>;

let held: ReturnType<typeof network.hold>;

function holdPosts() {
  held = network.hold('GET /api/posts');
}

/** The XHR runs beside the wait, and the update that it causes ends the wait. */
export const SuccessByFindAll: Story = {
  name: 'Success by findAllBy',
  tags: ['flow'],
  play: async ({ canvas }) => {
    await expect(await canvas.findAllByRole('listitem')).toHaveLength(3);
    await expect(canvas.getByText('Five knots worth knowing')).toBeVisible();
    await expectAwaited('Posts');
  },
};

/** `waitFor` opens no `act` scope: the `act` lane is empty under it, and the update is `awaited`. */
export const SuccessByWaitFor: Story = {
  name: 'Success by waitFor',
  play: async ({ canvas }) => {
    await waitFor(() => expect(canvas.getAllByRole('listitem')).toHaveLength(3));
    await expectAwaited('Posts');
  },
};

/** This wait throws if the loader has already gone, so the response is held until the wait has begun. */
export const SuccessByLoaderLeaving: Story = {
  beforeEach: holdPosts,
  play: async ({ canvas }) => {
    await Promise.all([waitForElementToBeRemoved(canvas.getByText('Loading posts…')), held.release()]);

    await expect(canvas.getAllByRole('listitem')).toHaveLength(3);
    await expect(verdictsOf('Posts')).toEqual(['awaited']);
  },
};

/** The request is marked as held and never ends, so no update can follow the play function. */
export const Loading: Story = {
  beforeEach: holdPosts,
  play: async ({ canvas }) => {
    await held.waiting(1);

    await expect(canvas.getByRole('status')).toHaveTextContent('Loading posts…');
    await expect(verdictsOf('Posts')).toEqual([]);
  },
};

/** Wait for the words of the empty state. "No rows" alone is also true before the response. */
export const Empty: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/posts', () => [])] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('No posts yet.')).toBeVisible();
    await expect(canvas.queryByRole('list')).not.toBeInTheDocument();
    await expectAwaited('Posts');
  },
};

/** The request ends with a 500, and the update sets `error` in place of `posts`. */
export const ServerError: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/posts', serverError)] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The server answered 500.');
    await expectAwaited('Posts');
  },
};

/** The request fails with no status at all, which takes another branch of the component. */
export const NetworkFailure: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/posts', () => HttpResponse.error())] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('The server could not be reached.');
    await expectAwaited('Posts');
  },
};
