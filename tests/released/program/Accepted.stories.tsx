// One mistake for each rule. The stored baseline accepts them by their keys, so do not rename anything here.
import { userEvent } from '@storybook/test';
import { delay, http, HttpResponse } from 'msw';
import * as React from 'react';
import { useEffect, useState } from 'react';
import { act, network, settled } from 'storybook-addon-act-timeline/test';

const handlers = [
  http.get('/released/:word', async ({ params }) => (await delay(20), HttpResponse.json(`Word ${params.word}`))),
];
const load = async (url) => (await fetch(url)).json();

export default {
  title: 'Released/Accepted',
  render: () => <Word />,
  parameters: { msw: { handlers }, actTimeline: { test: 'error', settle: 5000 } },
};

function Word() {
  const [word, setWord] = useState('None');
  return (
    <>
      <button onClick={() => load('/released/one').then(setWord)}>One</button>
      <button onClick={() => load('/released/two').then((text) => setWord(text))}>Two</button>
      <button onClick={() => fetch('/api/released/17').then(() => setWord('Missing'))}>Unknown</button>
      <button onClick={() => setWord('Now')}>Now</button>
      <p>{word}</p>
    </>
  );
}

const LONG_TIMEOUT = { timeout: 15_000 };

export const Late = { play: ({ canvas }) => canvas.getByText('One').click() };

export const Unguarded = { play: ({ canvas }) => canvas.getByText('Now').click() };

export const NotAwaited = {
  play: ({ canvas }) => {
    canvas.getByText('One').click();
    void canvas.findByText('Word one', {}, LONG_TIMEOUT);
  },
};

export const NoEnvironment = { play: ({ canvas }) => void React.act(() => canvas.getByText('Now').click()) };

export const EmptyAct = { play: () => act(async () => {}) };

export const Sleeps = { play: () => new Promise((resolve) => setTimeout(resolve, 30)) };

export const Unhandled = {
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Unknown'));
    await canvas.findByText('Missing', {}, LONG_TIMEOUT);
  },
};

function Switcher() {
  const [name, setName] = useState('first');
  const [word, setWord] = useState('');
  useEffect(() => void load(`/released/${name}`).then(setWord), [name]);
  return <button onClick={() => setName('second')}>{word}</button>;
}

export const Stale = {
  render: () => <Switcher />,
  beforeEach: ({ loaded }) => void (loaded.held = network.hold('/released/*')),
  play: async ({ canvas, loaded }) => {
    await userEvent.click(canvas.getByRole('button'));
    const [older, newer] = await loaded.held.waiting(2);
    await newer.release();
    await older.release();
  },
};

function Refetching() {
  const [words, setWords] = useState([]);
  useEffect(() => void load('/released/again').then((word) => setWords([word])));
  return <p>{words}</p>;
}

export const Loops = { render: () => <Refetching />, parameters: { actTimeline: { settle: 1500 } } };

function Ticker() {
  const [ticks, setTicks] = useState(0);
  useEffect(() => void setInterval(() => setTicks((count) => count + 1), 600_000), []);
  return <p>{ticks}</p>;
}

function Closable() {
  const [open, setOpen] = useState(true);
  return <button onClick={() => setOpen(false)}>{open && <Ticker />}</button>;
}

export const Leaks = {
  render: () => <Closable />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button'));
    await settled();
  },
};

export const SlowWait = {
  play: ({ canvas }) => {
    const waiting = canvas.findByText('Now', { selector: 'p' }, { timeout: 100 });
    for (const end = performance.now() + 90; performance.now() < end;);
    canvas.getByText('Now').click();
    return waiting;
  },
};
