import type { Meta, StoryObj } from '@storybook/react-vite';
import { expect, fn, userEvent, within } from 'storybook/test';
import { Order } from './parts';

const meta = { title: 'Missing/Order', component: Order, args: { onOrder: fn(async () => {}) } } satisfies Meta<
  typeof Order
>;
export default meta;

export const Soup: StoryObj<typeof meta> = {
  args: { dish: 'Soup' },
  play: async ({ args, canvasElement, step }) => {
    const canvas = within(canvasElement);
    await step('Order', async () => {
      await userEvent.click(canvas.getByRole('button'));
      await canvas.findByText('Ordered');
    });
    await expect(args.onOrder).toHaveBeenCalledWith('Soup');
  },
};
