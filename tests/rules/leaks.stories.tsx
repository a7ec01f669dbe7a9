import type { Meta, StoryObj } from '@storybook/react';
import { fireEvent, userEvent } from '@storybook/test';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { StrictMode, useEffect, useState, useSyncExternalStore, type ReactNode } from 'react';
import { act, clock, network, settled } from 'storybook-addon-act-timeline/test';
import useSWR from 'swr';
import { createStore, Delayed, getJson, handlers, LONG_TIMEOUT, Profile, sleep, Toggle } from './parts';

export default { title: 'Rules/Leaks', parameters: { msw: { handlers } } } satisfies Meta;

/** Shows the children, hides them, and then goes on. */
const hiding = (children: ReactNode, then?: () => unknown): StoryObj => ({
  render: () => <Toggle open={false}>{children}</Toggle>,
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByText('Toggle'));
    fireEvent.click(canvas.getByText('Toggle'));
    await then?.();
  },
});

function Reminder() {
  const [due, setDue] = useState(false);
  useEffect(() => void setTimeout(() => setDue(true), 50), []);
  return <p>{String(due)}</p>;
}

export const Timeout = hiding(<Reminder />, () => settled(LONG_TIMEOUT));
export const VirtualTimeout: StoryObj = {
  ...hiding(<Reminder />, () => clock.advance(50)),
  beforeEach: () => void clock.install(),
};
export const ClearedTimeout = hiding(
  <StrictMode>
    <Delayed ms={50} />
  </StrictMode>,
);

function Ticker() {
  const [ticks, setTicks] = useState(0);
  useEffect(() => void setInterval(() => setTicks((count) => count + 1), 600_000), []);
  return <p>{ticks}</p>;
}

export const Interval = hiding(<Ticker />);

let store = createStore();

function Subscriber() {
  const [value, setValue] = useState(0);
  useEffect(() => void store.subscribe(() => setValue(store.get())), []);
  return <p>{value}</p>;
}

export const Subscription: StoryObj = {
  ...hiding(<Subscriber />, () => act(() => store.bump())),
  beforeEach: () => void (store = createStore()),
};

function Listener() {
  const [, setSeen] = useState(0);
  useEffect(() => window.addEventListener('rules-ping', () => setSeen(1), { once: true }), []);
  return null;
}

export const WindowListener = hiding(<Listener />, () => fireEvent(window, new Event('rules-ping')));

export const AnswerAfterUnmount = hiding(<Profile />, () => settled(LONG_TIMEOUT));

function Dialog({ close }: { close: () => Promise<void> }) {
  const [busy, setBusy] = useState(false);
  async function save() {
    setBusy(true);
    await close();
    setBusy(false);
  }
  return <button onClick={save}>{busy ? 'Saving' : 'Save'}</button>;
}

function Confirming() {
  const [confirm, setConfirm] = useState<() => void>();
  if (confirm) return <button onClick={confirm}>Confirm</button>;
  return <Dialog close={() => new Promise((resolve) => setConfirm(() => () => resolve()))} />;
}

export const HandlerEndsAfterUnmount: StoryObj = {
  render: () => <Confirming />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Save'));
    await userEvent.click(canvas.getByText('Confirm'));
  },
};

let answer: () => void;

function AwaitsMock() {
  const [, setDone] = useState(false);
  useEffect(() => {
    void sleep(20).then(() => setDone(true));
    void new Promise<void>((resolve) => (answer = resolve)).then(() => setDone(true));
  }, []);
  return null;
}

export const MocksAnswerAfterUnmount = hiding(
  <StrictMode>
    <AwaitsMock />
  </StrictMode>,
  async () => {
    await act(async () => answer());
    await settled(LONG_TIMEOUT);
  },
);

let shared: number | undefined;
function subscribeToTime(listener: () => void) {
  shared ??= window.setInterval(store.bump, 20);
  return store.subscribe(listener);
}

function Ago() {
  return <p>{useSyncExternalStore(subscribeToTime, store.get) > 0 ? 'Ticking' : 'Still'}</p>;
}

export const SharedInterval: StoryObj = {
  render: () => (
    <>
      <Toggle>
        <Ago />
      </Toggle>
      <Ago />
    </>
  ),
  beforeEach() {
    store = createStore();
    return () => (shared = void clearInterval(shared));
  },
  play: async ({ canvas }) => {
    await canvas.findAllByText('Ticking', {}, LONG_TIMEOUT);
    fireEvent.click(canvas.getByText('Toggle'));
  },
};

function Cached() {
  const query = useQuery({ queryKey: ['user'], queryFn: () => getJson('/api/users/1') });
  const swr = useSWR('/api/users/2', getJson, { dedupingInterval: 50 });
  return <p>{query.data && swr.data ? 'Both' : 'Loading'}</p>;
}

export const LibraryCaches: StoryObj = {
  render: () => (
    <QueryClientProvider client={new QueryClient({ defaultOptions: { queries: { gcTime: 50 } } })}>
      <Toggle>
        <Cached />
      </Toggle>
    </QueryClientProvider>
  ),
  play: async ({ canvas }) => {
    await canvas.findByText('Both', {}, LONG_TIMEOUT);
    await userEvent.click(canvas.getByText('Toggle'));
  },
};

const across = createStore();
let left: number | undefined;

function Starter() {
  useEffect(() => void (left = window.setInterval(across.bump, 20)), []);
  return null;
}

function Bystander() {
  const value = useSyncExternalStore(across.subscribe, across.get);
  const [first] = useState(value);
  return <p>{value > first ? 'Touched' : 'Untouched'}</p>;
}

export const Starts: StoryObj = { render: () => <Starter /> };

export const Receives: StoryObj = {
  render: () => <Bystander />,
  parameters: { actTimeline: { test: 'error' } },
  play: async ({ canvas }) => {
    await canvas.findByText('Touched', {}, LONG_TIMEOUT);
    clearInterval(left);
  },
};

export const LeavesRequest: StoryObj = {
  render: () => <Profile />,
  beforeEach: () => void network.hold('GET /api/users/:id'),
};

export const AfterRequest: StoryObj = { render: () => <Delayed ms={100} />, play: () => settled(LONG_TIMEOUT) };
