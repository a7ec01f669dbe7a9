import { userEvent } from '@storybook/test';
import { delay, http } from 'msw';
import { act, useEffect, useState } from 'react';
import { useArgs } from 'storybook/internal/preview-api';

function Later({ label, after, start = setTimeout, stop = clearTimeout }) {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    if (after === undefined) return;
    const timer = start(() => setTicks((previous) => previous + 1), after);
    return () => stop(timer);
  }, [after, start, stop]);
  return <button onClick={() => setTicks(ticks + 1)}>{`${label} ${ticks}`}</button>;
}

export default {
  title: 'Recorder/Lifecycle',
  component: Later,
  args: { label: 'Ticks' },
  parameters: { actTimeline: { settle: 60_000 } },
};

const endsAtOnce = () => {};

export const Clicked = { play: ({ canvas }) => userEvent.click(canvas.getByRole('button')) };
export const WithoutPlay = { args: { after: 600 } };
export const Disabled = { ...Clicked, parameters: { actTimeline: { disable: true } } };
export const MountedByPlay = {
  play: async ({ mount }) => {
    const canvas = await mount();
    canvas.getByRole('button').click();
  },
};
export const Throws = {
  play: ({ canvas }) => {
    setTimeout(() => canvas.getByRole('button').click(), 30);
    canvas.getByText('Nothing like this');
  },
};
export const LoaderThrows = { loaders: [() => Promise.reject(new Error('no data'))] };

// None of these may keep the settle window open for its whole minute.
export const Interval = { args: { after: 50_000, start: setInterval, stop: clearInterval }, play: endsAtOnce };
export const FarTimer = { args: { after: 600_000 }, play: endsAtOnce };
export const NeverAnswered = {
  parameters: { msw: { handlers: [http.get('/never', () => delay('infinite'))] } },
  play: () => void fetch('/never'),
};

export const Leaks = { args: { after: 20, start: setInterval, stop: () => {} } };
export const Waits = { play: () => new Promise((resolve) => setTimeout(resolve, 100)) };

export const SetsArgsInPlay = {
  render: function Render(args) {
    const [, updateArgs] = useArgs();
    return (
      <>
        <Later {...args} />
        <a onClick={() => updateArgs({ label: 'Renamed' })}>Rename</a>
      </>
    );
  },
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Rename'));
    (await canvas.findByText('Renamed 0', {}, { timeout: 20_000 })).click();
  },
};

export const LeavesActOpen = { play: () => void act(() => new Promise(() => {})) };
