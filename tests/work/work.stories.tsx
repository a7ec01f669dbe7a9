import { fireEvent, waitFor, expect } from '@storybook/test';
import { useCallback, useEffect, useRef, useState } from 'react';
import { settled } from 'storybook-addon-act-timeline/test';
import { ENDLESS, handlers, ONE_OFF } from './kinds';

// The spec says in `window.CASE` which kind of work a story starts.

function Starter({ kinds }) {
  const { start, render } = kinds[window.CASE.name];
  const [started, setStarted] = useState(false);
  const [results, setResults] = useState(0);
  const done = useCallback(() => setResults((count) => count + 1), []);
  const stop = useRef(null);
  useEffect(() => () => void (typeof stop.current === 'function' && stop.current()), []);
  function onClick({ currentTarget }) {
    setStarted(true);
    stop.current = start?.(done, currentTarget);
  }
  return (
    <>
      <button onClick={onClick}>Start</button>
      {render?.(done, started)}
      <output>{results}</output>
    </>
  );
}

export default {
  title: 'Work',
  render: () => <Starter kinds={ONE_OFF} />,
  parameters: { msw: { handlers }, actTimeline: { settle: 10_000 } },
};

// A query by role applies the styles that a transition starts from.
const click = ({ canvas }) => void fireEvent.click(canvas.getByRole('button'));

export const EndsEarly = { play: click };

export const Settles = {
  async play(context) {
    click(context);
    await settled({ timeout: 20_000 });
    await expect(context.canvas.getByRole('status')).toHaveTextContent('1');
  },
};

export const NeverEnds = {
  render: () => <Starter kinds={ENDLESS} />,
  async play(context) {
    click(context);
    await waitFor(() => expect(Number(context.canvas.getByRole('status').textContent)).toBeGreaterThan(2), {
      timeout: 20_000,
    });
    await settled({ timeout: 1_000 });
  },
};
