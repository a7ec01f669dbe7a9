import { fireEvent } from 'storybook/test';
import preview from '../.storybook/preview';
import { Saver } from './Saver';

const meta = preview.meta({ title: 'Factory', component: Saver });

export const Waits = meta.story({
  async play({ canvas, userEvent }) {
    await userEvent.click(canvas.getByRole('button'));
    await canvas.findByText('Saved', {}, { timeout: 30_000 });
  },
});

export const EndsEarly = meta.story({
  parameters: { actTimeline: { rules: { 'slow-wait': 'off' } } },
  async play({ canvas }) {
    await fireEvent.click(canvas.getByRole('button'));
  },
});
