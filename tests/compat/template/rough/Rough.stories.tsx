import { useState } from 'react';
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

function Fading() {
  const [isShown, setShown] = useState(true);
  return (
    isShown && (
      <p style={{ animation: 'fade 20ms' }} onAnimationEnd={() => setShown(false)}>
        <style>{'@keyframes fade { to { opacity: 0 } }'}</style>
      </p>
    )
  );
}

// Storybook pauses animations while the hook runs.
export const FadesAfterHook = meta.story({
  parameters: { actTimeline: { settle: 10_000 } },
  render: () => <Fading />,
  afterEach: () => new Promise<void>((resolve) => setTimeout(resolve, 300)),
});

export const Tested = meta.story({});

Tested.test('ends early', async ({ canvas }) => {
  await fireEvent.click(canvas.getByRole('button'));
});
