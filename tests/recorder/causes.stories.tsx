import { expect, fireEvent, userEvent, waitFor } from '@storybook/test';
import { QueryClient, QueryClientProvider, useQuery, useSuspenseQuery } from '@tanstack/react-query';
import axios from 'axios';
import { delay, http, HttpResponse, passthrough } from 'msw';
import { Component, Suspense, useEffect, useLayoutEffect, useState } from 'react';
import { settled } from 'storybook-addon-act-timeline/test';

const LONG_TIMEOUT = { timeout: 20_000 };

export default {
  title: 'Recorder/Causes',
  parameters: {
    msw: {
      handlers: [
        http.get('/words/:word', async ({ params }) => (await delay(10), HttpResponse.json(`found ${params.word}`))),
        http.get('/on-purpose', () => passthrough()),
      ],
    },
  },
};

const shows = (text) => ({ play: ({ canvas }) => canvas.findByText(text, {}, LONG_TIMEOUT) });

function Debounced() {
  const [query, setQuery] = useState('');
  const [result, setResult] = useState('');
  useEffect(() => {
    if (query.length < 2) return;
    const timer = setTimeout(
      () =>
        fetch(`/words/${query}`)
          .then((response) => response.json())
          .then(setResult),
      30,
    );
    return () => clearTimeout(timer);
  }, [query]);
  return (
    <>
      <input aria-label="Word" onChange={(event) => setQuery(event.target.value)} />
      <p>{result}</p>
    </>
  );
}

export const Debounce = {
  render: () => <Debounced />,
  play: async ({ canvas, step }) => {
    await step('search', () => userEvent.type(canvas.getByLabelText('Word'), 'ja'));
    await waitFor(() => expect(canvas.getByText('found ja')).toBeVisible(), LONG_TIMEOUT);
  },
};

function useWord(word) {
  const [found, setFound] = useState('');
  useEffect(() => void axios.get(`/words/${word}`).then(({ data }) => setFound(data)), [word]);
  return found;
}
const Left = () => <p>{useWord('left')}</p>;
const Right = () => <p>{useWord('right')}</p>;

export const Siblings = {
  render: () => (
    <>
      <Left />
      <Right />
    </>
  ),
  play: () => settled(LONG_TIMEOUT),
};

class Legacy extends Component {
  state = { found: '' };
  async componentDidMount() {
    const { data } = await axios.get('/words/class');
    this.setState({ found: data });
  }
  render() {
    return <p>{this.state.found}</p>;
  }
}
export const Class = { render: () => <Legacy />, ...shows('found class') };

function Queried() {
  const { data } = useQuery({ queryKey: ['word'], queryFn: async () => (await fetch('/words/query')).json() });
  return <p>{data}</p>;
}
export const Library = {
  loaders: [() => ({ client: new QueryClient() })],
  render: (_args, { loaded }) => (
    <QueryClientProvider client={loaded.client}>
      <Queried />
    </QueryClientProvider>
  ),
  ...shows('found query'),
};

function Deferred({ defer }) {
  const [done, setDone] = useState(false);
  return <button onClick={() => defer(() => setDone(true))}>{done ? 'Done' : 'Go'}</button>;
}
const deferred = (defer) => ({
  render: () => <Deferred defer={defer} />,
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByText('Go'));
    await canvas.findByText('Done', {}, LONG_TIMEOUT);
  },
});

export const Message = deferred((work) => {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => requestAnimationFrame(work);
  port2.postMessage(null);
});

/** Nothing follows a task that the lock manager starts, although a timer of ours has just run. */
export const Unknown = deferred((work) => setTimeout(() => navigator.locks.request('lock', work)));

export const ByHand = { render: () => <Deferred defer={(work) => setTimeout(work)} />, ...shows('Done') };

export const Msw = {
  render: () => <p />,
  play: async () => {
    for (const url of ['/words/a', '/on-purpose', '/forgotten']) await fetch(url);
  },
};

/** Its first effect mounts its children, which Storybook's `act` renders as the rest of the same task. */
function OnlyInBrowser({ children }) {
  const [isMounted, setMounted] = useState(false);
  const [, setMeasured] = useState(false);
  useEffect(() => setMounted(true), []);
  useLayoutEffect(() => setMeasured(true), []);
  return isMounted && <Suspense>{children}</Suspense>;
}

function Suspending() {
  const queryFn = async () => (await Promise.resolve(), fetch('/words/late').then((response) => response.json()));
  return <p>{useSuspenseQuery({ queryKey: ['late'], queryFn }).data}</p>;
}

export const AsksWhileRendering = {
  ...shows('found late'),
  loaders: [() => ({ client: new QueryClient() })],
  render: (_, { loaded }) => (
    <QueryClientProvider client={loaded.client}>
      <OnlyInBrowser>
        <Suspending />
      </OnlyInBrowser>
    </QueryClientProvider>
  ),
};
