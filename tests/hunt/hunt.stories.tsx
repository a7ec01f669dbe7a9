import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { useEffect, useState } from 'react';
import { network, settled } from 'storybook-addon-act-timeline/test';
import { answer, FAST, get, serve, useText } from './server';

// Waits are long so that no story here fails on a busy machine.
const LONG_TIMEOUT = { timeout: 15_000 };

export default { title: 'Hunt' } satisfies Meta;

function Pair() {
  const first = useText('/first');
  const [second, setSecond] = useState('');
  useEffect(() => void get('/second').then(setSecond), []);
  return (
    <>
      <p>{first}</p>
      <p>{second}</p>
    </>
  );
}

const pair = { render: () => <Pair /> };
const handlers = serve(answer('GET /first', FAST, 'First'), answer('GET /second', 600, 'Second'));
const withParameters = (actTimeline: object) => ({ parameters: { ...handlers, actTimeline } });

export const Racy: StoryObj = {
  ...pair,
  parameters: handlers,
  play: async ({ canvas }) => {
    await canvas.findByText('Second', {}, LONG_TIMEOUT);
    await expect(canvas.getByText('First')).toBeVisible();
  },
};

export const Pinned: StoryObj = { ...Racy, ...withParameters({ schedule: 'v1; GET /first after getByText' }) };
export const Unpinned: StoryObj = { render: () => <p />, ...withParameters({ schedule: null }) };
export const PinnedBadly: StoryObj = { ...Racy, ...withParameters({ schedule: 'v1; GET /first soon' }) };

export const Sound: StoryObj = {
  ...pair,
  ...withParameters({ test: 'error' }),
  play: async ({ canvas }) => {
    await canvas.findByText('First', {}, LONG_TIMEOUT);
    await settled(LONG_TIMEOUT);
    await expect(canvas.getByText('Second')).toBeVisible();
  },
};

export const Held: StoryObj = {
  ...Sound,
  beforeEach: (context) => void (context.loaded.held = network.hold('GET /first')),
  play: async ({ canvas, loaded }) => {
    await canvas.findByText('Second', {}, LONG_TIMEOUT);
    await loaded.held.release();
    await expect(canvas.getByText('First')).toBeVisible();
  },
};

function Greeting({ after = 0 }) {
  const [text, setText] = useState('');
  useEffect(
    () => void get('/first').then((found) => (after ? setTimeout(setText, after, found) : setText(found))),
    [after],
  );
  return <p>{text}</p>;
}

/** Needs half of its timeout after the response. */
export const LongChain: StoryObj = {
  render: () => <Greeting after={1500} />,
  ...withParameters({ test: 'error', rules: { 'slow-wait': 'error' } }),
  play: async ({ canvas }) => void (await canvas.findByText('First', {}, { timeout: 3000 })),
};

export const Still: StoryObj = {
  render: () => <button>Still</button>,
  play: ({ canvas }) => userEvent.click(canvas.getByText('Still')),
};

export const Broken: StoryObj = {
  ...Still,
  play: () => Promise.reject(new Error('Broken \x1b[31mas written')),
};

export const Pitfall: StoryObj = {
  render: () => <Greeting />,
  ...withParameters({ test: 'error', expect: ['fixed-sleep'] }),
  play: async ({ canvas }) => {
    await canvas.findByText('First', {}, LONG_TIMEOUT);
    await new Promise((resolve) => setTimeout(resolve, 20));
  },
};

/** Fails if it has run before in the same storage. */
export const Stateful: StoryObj = {
  render: () => <Greeting />,
  parameters: handlers,
  play: async ({ canvas }) => {
    const databases = await indexedDB.databases();
    const marks = [localStorage.mark, sessionStorage.mark, document.cookie, window.name, ...(await caches.keys())];
    await expect([...marks, ...databases.filter(({ name }) => name === 'mark')].filter(Boolean)).toEqual([]);
    localStorage.mark = sessionStorage.mark = window.name = 'mark';
    document.cookie = 'mark=1';
    await caches.open('mark');
    await new Promise((resolve) => (indexedDB.open('mark').onsuccess = resolve));
    await canvas.findByText('First', {}, LONG_TIMEOUT);
  },
};

/** Racy, but the schedule that the hunt tries first ends in a mishap instead. */
const withMishap = (mishap: () => void): StoryObj => ({
  ...Racy,
  loaders: [
    () =>
      void (new URLSearchParams(location.search).get('actTimelineSchedule')?.endsWith('delay all work') && mishap()),
  ],
});

export const Hangs = withMishap(() => {
  for (const end = Date.now() + 60_000; Date.now() < end;) document.title = 'Busy';
});

/** Takes about 400 MB, which crashes only a page whose heap the test has limited. */
export const Crashes = withMishap(() =>
  Array.from({ length: 500 }, () => Array.from({ length: 100_000 }, Math.random)),
);
