import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import * as React from 'react';
import { act } from 'storybook-addon-act-timeline/test';
import { createCountStore, type CountStore } from '../../components/count-store';
import { StoreCounter } from '../../components/StoreCounter';
import { longTimeouts } from '../long-timeouts';
import { verdictsOf } from '../verdicts';

let store: CountStore;

async function add(amount: number) {
  await Promise.resolve();
  store.set(store.get() + amount);
}

/** React keeps one `act` queue for the whole page. Open one scope at a time, and await it. */
const meta = {
  title: 'Pitfalls/08 Misused act',
  beforeEach: [
    longTimeouts,
    () => {
      store = createCountStore();
      // A wait that begins inside a stray scope finds the act flag set, and sets it again when it ends.
      return () => void Reflect.set(globalThis, 'IS_REACT_ACT_ENVIRONMENT', false);
    },
  ],
  render: () => <StoreCounter store={store} />,
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** Play goes on while the scope is still open, and its query runs before the update. */
export const MistakeNotAwaited: Story = {
  parameters: { actTimeline: { expect: ['act-misuse'] } },
  play: async ({ canvas }) => {
    act(() => add(1));
    await expect(canvas.queryByText('Count: 1')).toBeNull();

    await expect(await canvas.findByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act']);
  },
};

/** The second scope opens inside the first and closes after it. React loses count of how many are open. */
export const MistakeOverlapping: Story = {
  parameters: { actTimeline: { expect: ['act-misuse'] } },
  play: async ({ canvas }) => {
    await Promise.all([act(() => add(1)), act(() => add(2))]);

    await expect(await canvas.findByText('Count: 3')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act', 'act']);
  },
};

/** React's own `act` wants `IS_REACT_ACT_ENVIRONMENT`, which is unset in a play function. It logs an error. */
export const MistakeNoEnvironment: Story = {
  parameters: { actTimeline: { expect: ['act-misuse'] } },
  play: async ({ canvas }) => {
    await React.act(() => add(1));

    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act']);
  },
};

/** One awaited scope around both pieces of work. The toolkit's `act` sets the flag and restores it. */
export const Fixed: Story = {
  play: async ({ canvas }) => {
    await act(() => Promise.all([add(1), add(2)]));

    await expect(canvas.getByText('Count: 3')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act', 'act']);
  },
};
