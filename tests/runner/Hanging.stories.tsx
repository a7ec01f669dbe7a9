import type { Meta, StoryObj } from '@storybook/react';
import { Greeting } from './Greeting';

const meta = { title: 'Runner/Hanging', component: Greeting, args: { delay: 0 } } satisfies Meta<typeof Greeting>;
export default meta;

export const Forever: StoryObj<typeof meta> = {
  play: async ({ canvas }) => void (await canvas.findByText('Never', {}, { timeout: 600_000 })),
};
