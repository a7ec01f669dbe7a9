import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { act } from 'storybook-addon-act-timeline/test';
import { createCountStore, type CountStore } from '../../components/count-store';
import { StoreCounter } from '../../components/StoreCounter';
import { verdictsOf } from '../verdicts';

let store: CountStore;

/** When the test itself changes state that React reads, nobody else opens `act` for it. */
const meta = {
  title: 'Components/StoreCounter',
  beforeEach() {
    store = createCountStore();
  },
  render: () => <StoreCounter store={store} />,
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** A `store` update, inside the story's own `act`. React has rendered by the time that returns. */
export const ChangedInsideAct: Story = {
  play: async ({ canvas }) => {
    await act(() => store.set(5));

    await expect(canvas.getByText('Count: 5')).toBeVisible();
    await expect(verdictsOf('StoreCounter')).toEqual(['act']);
  },
};
