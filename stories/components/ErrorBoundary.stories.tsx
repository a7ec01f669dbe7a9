import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network, timeline } from 'storybook-addon-act-timeline/test';
import type { Post } from '../../components/api';
import { ErrorBoundary } from '../../components/ErrorBoundary';
import { Loading } from '../../components/Loading';
import { useResource } from '../../components/use-resource';
import { longTimeouts } from '../long-timeouts';
import { respond, post, serverError } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

function Broken(): never {
  throw new Error('no chart for this area');
}

function PostOrThrow() {
  const post = useResource<Post>('/api/posts/1');
  if (post.status === 'failed') throw new Error('the post is unavailable');
  return (
    <div className="card">
      {post.status === 'loaded' ? <h2>{post.data.title}</h2> : <Loading>Loading post…</Loading>}
    </div>
  );
}

let held: ReturnType<typeof network.hold>;

/** React logs an error that a boundary catches, but the story passes. The timeline shows it as caught. */
const meta = {
  title: 'Components/ErrorBoundary',
  component: ErrorBoundary,
  parameters: { msw: { handlers: [post] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof ErrorBoundary>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The error is caught inside Storybook's own `act`, so the fallback is there before play begins. */
export const InRender: Story = {
  render: () => (
    <ErrorBoundary>
      <Broken />
    </ErrorBoundary>
  ),
  play: async ({ canvas }) => {
    await expect(canvas.getByRole('alert')).toHaveTextContent('Something broke: no chart for this area');
    await expect(timeline.events('error')).toMatchObject([{ type: 'caught' }]);
    await expect(timeline.updates({ verdict: 'awaited' })).toEqual([]);
  },
};

/** A boundary sees no rejected promise. The child stores the failure, an `awaited` update, and throws as it renders. */
export const AfterFetch: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/posts/:id', serverError)] } },
  render: () => (
    <ErrorBoundary>
      <PostOrThrow />
    </ErrorBoundary>
  ),
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('alert')).toHaveTextContent('Something broke: the post is unavailable');
    await expectAwaited('PostOrThrow');
  },
};

/** Retry updates the boundary inside `act`. The child mounts a second time, and asks again. */
export const Reset: Story = {
  tags: ['flow'],
  render: AfterFetch.render,
  beforeEach() {
    held = network.hold('GET /api/posts/:id');
  },
  play: async ({ canvas }) => {
    await held.fail();
    await userEvent.click(await canvas.findByRole('button', { name: 'Retry' }));

    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();
    await expect(verdictsOf('ErrorBoundary').at(-1)).toBe('act');
    await expect(verdictsOf('PostOrThrow')).toEqual(['awaited', 'awaited']);
  },
};
