import type { Meta, StoryObj } from '@storybook/react';
import { userEvent, within } from '@storybook/test';
import { delay, http, HttpResponse } from 'msw';
import { useEffect, useState } from 'react';
import { act } from 'storybook-addon-act-timeline/test';

const LONG_TIMEOUT = { timeout: 60_000 };

function Profile() {
  const [name, setName] = useState<string>();
  useEffect(() => {
    fetch('/api/profile')
      .then((response) => response.json())
      .then((profile) => setName(profile.name));
  }, []);
  return <section aria-label="Profile">{name ? <h1>{name}</h1> : <p role="status">Loading…</p>}</section>;
}

function Likes() {
  const [likes, setLikes] = useState(0);
  return <button onClick={() => setLikes(likes + 1)}>Likes: {likes}</button>;
}

const answering = (name: string, wait: () => Promise<unknown>) => ({
  handlers: [
    http.get('/api/profile', async () => {
      await wait();
      return HttpResponse.json({ name });
    }),
  ],
});

/** The response waits for this event on the preview's window, so that no test depends on the machine's speed. */
const answerEvent = () => new Promise((resolve) => addEventListener('answer', resolve, { once: true }));

export default {
  title: 'Panel',
  render: () => (
    <>
      <Profile />
      <Likes />
    </>
  ),
  parameters: { msw: answering('Ada Park', () => delay(20)) },
} satisfies Meta;

export const Sound: StoryObj = {
  play: async ({ canvasElement }) => {
    await within(canvasElement).findByRole('heading', {}, LONG_TIMEOUT);
    await userEvent.click(within(canvasElement).getByRole('button'));
  },
};

export const Waiting: StoryObj = { ...Sound, parameters: { msw: answering('Ada Park', answerEvent) } };

export const EndsEarly: StoryObj = {
  parameters: { msw: answering('Ada Park', () => delay(300)), actTimeline: { settle: 10_000 } },
  play: () => {},
};

/** With `sessionStorage.hasty` set, it clicks first and the profile waits to be answered. */
export const Flaky: StoryObj = {
  parameters: { msw: answering('Ada Park', () => (sessionStorage.hasty ? answerEvent() : delay(20))) },
  play: async ({ canvasElement }) => {
    const canvas = within(canvasElement);
    if (sessionStorage.hasty) {
      await userEvent.click(canvas.getByRole('button'));
    }
    await canvas.findByRole('heading', {}, LONG_TIMEOUT);
  },
};

export const TimesOut: StoryObj = {
  parameters: { msw: answering('Ada Park', answerEvent), actTimeline: { settle: 50 } },
  play: async ({ canvasElement }) => void (await within(canvasElement).findByText('Ada Park', {}, { timeout: 50 })),
};

export const Markup: StoryObj = {
  ...Sound,
  parameters: { msw: answering('<img src=x onerror=alert(1)>', () => delay(20)) },
};

export const Misspelt: StoryObj = { ...Sound, parameters: { actTimeline: { setle: 100 } } };

export const WithSource: StoryObj = { ...Sound, parameters: { actTimeline: { source: true } } };

export const Disabled: StoryObj = { parameters: { actTimeline: { disable: true } } };

function Row({ number }) {
  const [ready, setReady] = useState(false);
  useEffect(() => setReady(true), []);
  return <p>{ready && `Row ${number}`}</p>;
}

const ROWS = Array.from({ length: 12 }, (_, number) =>
  Object.assign(() => Row({ number }), { displayName: `RowOfALongName${number}` }),
);

/** A dozen components update before the one whose update is late, and the story shows many screens. */
export const Crowded: StoryObj = {
  render: () => (
    <>
      {ROWS.map((Component, key) => (
        <Component key={key} />
      ))}
      <Likes />
      <Profile />
    </>
  ),
  parameters: { msw: answering('Ada Park', answerEvent), actTimeline: { settle: 60_000 } },
  play: async ({ canvasElement }) => {
    for (let click = 0; click < 14; click++) await userEvent.click(within(canvasElement).getByRole('button'));
  },
};

/** A sleep with an update in it, a wait that is swallowed, a needless act, and a response that comes after play. */
export const FourFindings: StoryObj = {
  parameters: { msw: answering('Ada Park', answerEvent), actTimeline: { settle: 60_000 } },
  render: () => (
    <>
      <Profile />
      <Likes />
      <Toast />
    </>
  ),
  play: async ({ canvasElement }) => {
    const canvas = within(canvasElement);
    await userEvent.click(canvas.getByRole('button', { name: 'Save' }));
    await new Promise((resolve) => setTimeout(resolve, 500));
    await canvas.findByText('Never', {}, { timeout: 450 }).catch(() => console.info('It never came.'));
    await act(() => userEvent.click(canvas.getByRole('button', { name: /Likes/ })));
  },
};

function Toast() {
  const [text, setText] = useState('');
  return (
    <p>
      <button onClick={() => setTimeout(() => setText('Saved'), 20)}>Save</button> {text}
    </p>
  );
}
