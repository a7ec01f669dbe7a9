import type { Meta, StoryObj } from '@storybook/react';
import { userEvent, within } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { useEffect, useState } from 'react';

function Pair() {
  const [arrivals, setArrivals] = useState<string[]>([]);
  const [clicks, setClicks] = useState(0);
  const [controller] = useState(() => new AbortController());

  useEffect(() => {
    const note = (text: string) => setArrivals((earlier) => [...earlier, text]);
    fetch('/api/first', { signal: controller.signal }).then(
      ({ status }) => note(`first ${status}`),
      (error: Error) => note(`first ${error.name}`),
    );
    const request = new XMLHttpRequest();
    request.onload = () => note(`second ${request.status}`);
    request.onerror = () => note('second failed');
    request.open('GET', '/api/second');
    request.send();
  }, [controller]);

  return (
    <>
      <button onClick={() => controller.abort()}>Abort</button>
      <button onClick={() => setClicks(clicks + 1)}>Clicked {clicks}</button>
      <ol>
        {arrivals.map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ol>
    </>
  );
}

const meta: Meta = {
  title: 'Network mode',
  component: Pair,
  parameters: { msw: { handlers: [http.get('/api/:name', () => HttpResponse.json({}))] } },
};
export default meta;

export const TwoRequests: StoryObj = {};

/** Its wait ends however the requests do, so under `hold` play is still running. */
export const Played: StoryObj = {
  play: async ({ canvasElement }) => {
    const canvas = within(canvasElement);
    await canvas.findByText(/^first/, {}, { timeout: 60_000 });
    await canvas.findByText(/^second/, {}, { timeout: 60_000 });
    await userEvent.click(canvas.getByText(/^Clicked/));
  },
};

/** Sound while its requests are answered. When they fail, it ends with an update on its way. */
export const RetriesLate: StoryObj = {
  render: function Retrying() {
    const [text, setText] = useState('Asking');
    useEffect(() => {
      fetch('/api/first').then(
        () => setText('Done'),
        () => {
          setText('Done');
          setTimeout(() => setText('Gave up'), 300);
        },
      );
    }, []);
    return <p>{text}</p>;
  },
  play: async ({ canvasElement }) =>
    void (await within(canvasElement).findByText(/Done|Gave up/, {}, { timeout: 60_000 })),
};

export const Disabled: StoryObj = { parameters: { actTimeline: { disable: true } } };

export const AlwaysOffline: StoryObj = { globals: { actTimelineNetwork: 'offline' } };
