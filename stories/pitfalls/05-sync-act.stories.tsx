import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { act } from 'storybook-addon-act-timeline/test';
import { createCountStore, type CountStore } from '../../components/count-store';
import { StoreCounter } from '../../components/StoreCounter';
import { longTimeouts } from '../long-timeouts';
import { count } from '../server/handlers';
import { verdictsOf } from '../verdicts';

let store: CountStore;

/** A synchronous `act` closes when its callback returns, whatever that has started. */
const meta = {
  title: 'Pitfalls/05 Sync act, async work',
  parameters: { msw: { handlers: [count] } },
  beforeEach() {
    store = createCountStore();
    return longTimeouts();
  },
  render: () => <StoreCounter store={store} />,
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** The scope is a sliver at the start of the request. The update is at its end, and `unguarded`. */
export const Mistake: Story = {
  parameters: { actTimeline: { expect: ['needless-act', 'unguarded-update'] } },
  play: async ({ canvas }) => {
    let loading;
    await act(() => {
      loading = store.load();
    });
    await expect(canvas.getByText('Count: 0')).toBeVisible();

    await loading;
    await expect(await canvas.findByText('Count: 7')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['unguarded']);
  },
};

/** Given the promise, the scope spans the request and the update. */
export const Fixed: Story = {
  play: async ({ canvas }) => {
    await act(() => store.load());

    await expect(canvas.getByText('Count: 7')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act']);
  },
};
