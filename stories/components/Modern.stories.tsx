import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { network, timeline } from 'storybook-addon-act-timeline/test';
import { getPost } from '../../components/api';
import { CrewPager } from '../../components/modern/CrewPager';
import { LazyForecast } from '../../components/modern/LazyForecast';
import { LikeButton } from '../../components/modern/LikeButton';
import { Newsletter } from '../../components/modern/Newsletter';
import { PromisedPost } from '../../components/modern/PromisedPost';
import { longTimeouts } from '../long-timeouts';
import { respond, post, user } from '../server/handlers';
import { USERS } from '../server/records';
import { verdictsOf } from '../verdicts';

/** Suspense, transitions and actions get the same five verdicts, and are waited for in the same way. */
const meta = {
  title: 'Components/Modern',
  parameters: {
    msw: {
      handlers: [post, user, respond('POST /api/subscriptions', () => ({})), respond('POST /api/likes', () => 45)],
    },
  },
  beforeEach: longTimeouts,
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

let held: ReturnType<typeof network.hold>;

/** A `suspense` update when the code arrives. A rerun has none, since React keeps what it has loaded. */
export const Lazy: Story = {
  name: 'lazy',
  render: () => <LazyForecast />,
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('South-west 4, easing later.')).toBeVisible();
    await expect(timeline.updates({ verdict: 'unguarded' })).toEqual([]);
  },
};

/** A loader starts the request, as a router would. No state is set: the `awaited` update is React resuming. */
export const Use: Story = {
  name: 'use',
  loaders: () => {
    held = network.hold('GET /api/posts/:id');
    return { post: getPost(1) };
  },
  render: (_, { loaded }) => <PromisedPost post={loaded.post} />,
  play: async ({ canvas }) => {
    await expect(canvas.getByText('Loading post…')).toBeVisible();
    await held.release();

    await expect(await canvas.findByText('Reading the tide tables')).toBeVisible();
    await expect(timeline.updates({ component: 'Title' }).at(0)).toMatchObject({
      type: 'suspense',
      verdict: 'awaited',
    });
  },
};

/** The pending flag is set inside the click's `act`. The new user comes in a transition, and is `awaited`. */
export const Transition: Story = {
  name: 'useTransition',
  render: () => <CrewPager first={USERS[0]!} />,
  play: async ({ canvas }) => {
    const held = network.hold('GET /api/users/:id');
    await userEvent.click(canvas.getByRole('button', { name: 'Next' }));
    await expect(canvas.getByRole('button', { name: 'Fetching…' })).toBeDisabled();
    await expect(canvas.getByText('Ada Park')).toBeVisible();
    await held.release();

    await expect(await canvas.findByText('Ben Okafor')).toBeVisible();
    await expect(verdictsOf('CrewPager').at(0)).toBe('act');
    await expect(timeline.updates({ type: 'state' })).toMatchObject([{ verdict: 'awaited', inTransition: true }]);
  },
};

/** The action is dispatched inside `act`, and its result is committed only after the POST has answered. */
export const ActionState: Story = {
  name: 'useActionState',
  render: () => <Newsletter />,
  play: async ({ canvas }) => {
    const held = network.hold('POST /api/subscriptions');
    await userEvent.type(canvas.getByLabelText('Email'), 'ada@example.com{Enter}');
    await expect(canvas.getByRole('button', { name: 'Subscribing…' })).toBeDisabled();
    await held.release();

    await expect(await canvas.findByText('Subscribed ada@example.com.')).toBeVisible();
    await expect(network.requests()).toMatchObject([{ body: { email: 'ada@example.com' } }]);
    await expect(timeline.updates({ component: 'Newsletter', type: 'action' }).at(0)).toMatchObject({ verdict: 'act' });
  },
};

/** An `optimistic` update inside `act` shows 42. Others have liked it meanwhile, and the `awaited` one shows 45. */
export const Optimistic: Story = {
  name: 'useOptimistic',
  tags: ['flow'],
  render: () => <LikeButton />,
  play: async ({ canvas }) => {
    const held = network.hold('POST /api/likes');
    await userEvent.click(canvas.getByRole('button', { name: 'Like' }));
    await expect(canvas.getByText('42 likes')).toBeVisible();
    await held.release();

    await expect(await canvas.findByText('45 likes')).toBeVisible();
    await expect(timeline.updates({ type: 'optimistic' })).toMatchObject([{ verdict: 'act' }]);
    await expect(timeline.updates({ type: 'state' })).toMatchObject([{ verdict: 'awaited' }]);
  },
};

/** No update sets 41 again. React drops the optimistic value in the commit that ends the action. */
export const OptimisticRolledBack: Story = {
  name: 'useOptimistic, rolled back',
  tags: ['flow'],
  render: Optimistic.render,
  play: async ({ canvas }) => {
    const held = network.hold('POST /api/likes');
    await userEvent.click(canvas.getByRole('button', { name: 'Like' }));
    await expect(canvas.getByText('42 likes')).toBeVisible();
    await held.fail();

    await expect(await canvas.findByRole('alert')).toHaveTextContent('Your like was not saved.');
    await expect(canvas.getByText('41 likes')).toBeVisible();
    await expect(timeline.updates({ type: 'optimistic' })).toMatchObject([{ verdict: 'act' }]);
    await expect(timeline.updates({ type: 'state' })).toMatchObject([{ verdict: 'awaited' }]);
  },
};
