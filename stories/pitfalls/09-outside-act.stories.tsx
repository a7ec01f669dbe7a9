import type { Meta, StoryObj } from '@storybook/react';
import { install } from '@sinonjs/fake-timers';
import { expect, fireEvent } from '@storybook/test';
import { act, clock } from 'storybook-addon-act-timeline/test';
import { createCountStore, type CountStore } from '../../components/count-store';
import { DelayedCounter } from '../../components/DelayedCounter';
import { StoreCounter } from '../../components/StoreCounter';
import { verdictsOf } from '../verdicts';

let store: CountStore;

/** When play itself makes React update, by a store or by fake time, the next line runs before React has rendered. */
const meta = {
  title: 'Pitfalls/09 Changes outside act',
  beforeEach() {
    store = createCountStore();
  },
  render: () => <StoreCounter store={store} />,
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** An `unguarded` update whose cause is play. The failed query lies between it and its commit. */
export const MistakeWithStore: Story = {
  parameters: { actTimeline: { expect: ['unguarded-update'] } },
  play: async ({ canvas }) => {
    store.set(5);

    await expect(canvas.queryByText('Count: 5')).toBeNull();
    await expect(verdictsOf('StoreCounter')).toEqual(['unguarded']);
  },
};

/** The commit is inside the scope, ahead of the query. */
export const FixedWithStore: Story = {
  play: async ({ canvas }) => {
    await act(() => store.set(5));

    await expect(canvas.getByText('Count: 5')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act']);
  },
};

/** `tick` calls the timer's callback then and there, with no scope open: `unguarded` again. */
export const MistakeWithFakeTimers: Story = {
  parameters: { actTimeline: { expect: ['unguarded-update'] } },
  render: () => <DelayedCounter />,
  play: async ({ canvas }) => {
    const fake = install({ toFake: ['setTimeout'] });
    try {
      fireEvent.click(canvas.getByRole('button', { name: 'Add one' }));
      fake.tick(50);
    } finally {
      fake.uninstall();
    }

    await expect(canvas.queryByText('Count: 1')).toBeNull();
    await expect(verdictsOf('DelayedCounter')).toEqual(['unguarded']);
  },
};

/** `clock.advance` fires timers inside `act`, and needs no undoing. */
export const FixedWithClock: Story = {
  render: MistakeWithFakeTimers.render,
  play: async ({ canvas }) => {
    clock.install();
    fireEvent.click(canvas.getByRole('button', { name: 'Add one' }));
    await clock.advance(50);

    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('DelayedCounter')).toEqual(['act']);
  },
};
