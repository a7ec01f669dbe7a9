import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { network, timeline } from 'storybook-addon-act-timeline/test';
import { getPost, getUser, lookUpUser } from '../../components/api';
import { NoInterface } from '../NoInterface';
import { post, user } from '../server/handlers';

/** When play holds the promise and React is not involved, a plain `await` is the right wait. */
const meta = {
  title: 'Components/Api',
  render: () => <NoInterface />,
  parameters: { msw: { handlers: [post, user] } },
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** A request that play itself causes. No state is set, so the only verdict is that of the story's render. */
export const Resolves: Story = {
  play: async () => {
    await expect(getUser(1)).resolves.toMatchObject({ name: 'Ada Park' });
    await expect(timeline.updates().map(({ verdict }) => verdict)).toEqual(['act']);
  },
};

/** A 404. `rejects` fails the story if the promise resolves, which a `catch` block does not. */
export const Rejects: Story = {
  play: async () => {
    await expect(getUser(99)).rejects.toMatchObject({ status: 404 });
  },
};

/** The two requests overlap. The results keep the order of the calls, whichever answers first. */
export const All: Story = {
  name: 'Promise.all',
  play: async () => {
    await expect(Promise.all([getUser(2), getPost(3)])).resolves.toMatchObject([
      { name: 'Ben Okafor' },
      { title: 'A night at anchor' },
    ]);
  },
};

/** A hold picks the loser. A race does not cancel it, so the story sees it to its end. */
export const Race: Story = {
  name: 'Promise.race',
  play: async () => {
    const held = network.hold('GET /api/users/1');
    const slow = getUser(1);
    await expect(Promise.race([slow, getUser(2)])).resolves.toMatchObject({ name: 'Ben Okafor' });

    await held.release();
    await expect(slow).resolves.toMatchObject({ name: 'Ada Park' });
  },
};

/** A 200 beside a 404, and neither hides the other. */
export const AllSettled: Story = {
  name: 'Promise.allSettled',
  play: async () => {
    await expect(Promise.allSettled([getUser(1), getUser(99)])).resolves.toMatchObject([
      { status: 'fulfilled', value: { name: 'Ada Park' } },
      { status: 'rejected', reason: { status: 404 } },
    ]);
  },
};

/** Play has no `done`. Wrapped in a promise, the callback keeps the play phase open until the request has ended. */
export const Callback: Story = {
  play: async () => {
    const lookUp = (id: number) =>
      new Promise((resolve, reject) => lookUpUser(id, (error, found) => (error ? reject(error) : resolve(found))));

    await expect(lookUp(3)).resolves.toMatchObject({ name: 'Cleo Marsh' });
    await expect(lookUp(99)).rejects.toMatchObject({ status: 404 });
  },
};
