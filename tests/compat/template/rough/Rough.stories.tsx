import { fireEvent } from 'storybook/test';
import preview from '../../.storybook/preview';
import { Saver } from '../Saver';

const meta = preview.meta({ title: 'Rough', component: Saver });

export const Hangs = meta.story({
  async play({ canvas }) {
    await fireEvent.click(canvas.getByRole('button'));
    await canvas.findByText('Saved', {}, { timeout: 30_000 });
    await new Promise(() => {});
  },
});

export const AfterHang = meta.story({
  async play({ canvas, userEvent }) {
    console.log('Vitest sends this line to its own process.');
    await userEvent.click(canvas.getByRole('button'));
    await canvas.findByText('Saved', {}, { timeout: 30_000 });
  },
});

export const LoaderThrows = meta.story({ loaders: [() => Promise.reject(new Error('No data'))] });

export const RunsAnother = meta.story({
  render: () => <p>Outer</p>,
  async play() {
    await Promise.resolve();
    await AfterHang.run();
  },
});

export const Tested = meta.story({});

Tested.test('ends early', async ({ canvas }) => {
  await fireEvent.click(canvas.getByRole('button'));
});
