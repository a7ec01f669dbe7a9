import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, userEvent } from '@storybook/test';
import { StrictMode, useEffect, useState, useSyncExternalStore } from 'react';
import { createPortal } from 'react-dom';
import { act, network } from 'storybook-addon-act-timeline/test';
import { Busy, Counter, createStore, Delayed, getJson, handlers, LONG_TIMEOUT, Profile, sleep, Toggle } from './parts';

export default { title: 'Rules/Updates', parameters: { msw: { handlers } } } satisfies Meta;

/** A window long enough for one-off work to land in it on any machine. */
const WIDE = { actTimeline: { settle: 20_000 } };
const seesLoading: StoryObj['play'] = async ({ canvas }) => {
  await expect(canvas.getAllByText('Loading')[0]).toBeVisible();
};

export const EndsOnLoading: StoryObj = { render: () => <Profile />, parameters: WIDE, play: seesLoading };

export const ThreeCopiesEndOnLoading: StoryObj = {
  ...EndsOnLoading,
  render: () => (
    <>
      {[1, 2, 3].map((key) => (
        <Profile key={key} />
      ))}
    </>
  ),
};

export const StrictEndsOnLoading: StoryObj = {
  ...EndsOnLoading,
  render: () => (
    <StrictMode>
      <Profile />
    </StrictMode>
  ),
};

export const PortalEndsOnLoading: StoryObj = {
  render: () => createPortal(<Profile />, document.body),
  parameters: WIDE,
  play: () => {},
};

export const Ignored: StoryObj = {
  ...EndsOnLoading,
  parameters: { actTimeline: { settle: 20_000, ignore: ['Profile'] } },
};

export const WaitsForData: StoryObj = {
  render: () => <Profile />,
  play: async ({ canvas }) => void (await canvas.findByText('Ada Park', {}, LONG_TIMEOUT)),
};

export const NoPlay: StoryObj = { render: () => <Profile /> };

export const LoadsForever: StoryObj = { render: () => <Profile url="/api/never" />, play: seesLoading };

export const HeldLoading: StoryObj = {
  render: () => <Profile />,
  beforeEach: () => void network.hold('GET /api/users/:id'),
  play: seesLoading,
};

let store = createStore();

function StoreValue() {
  const value = useSyncExternalStore(store.subscribe, store.get);
  return <p>Value {value}</p>;
}

export const StoreOutsideAct: StoryObj = {
  render: () => <StoreValue />,
  beforeEach: () => void (store = createStore()),
  play: async ({ canvas }) => {
    store.bump();
    await canvas.findByText('Value 1', {}, LONG_TIMEOUT);
  },
};

export const StoreInsideAct: StoryObj = { ...StoreOutsideAct, play: () => act(() => store.bump()) };

export const RawClick: StoryObj = {
  render: () => <Counter />,
  play: async ({ canvas }) => {
    canvas.getByRole('button').click();
    await canvas.findByText('Count 1', {}, LONG_TIMEOUT);
  },
};

export const Sleeps: StoryObj = {
  render: () => (
    <Toggle open={false}>
      <Delayed ms={20} />
    </Toggle>
  ),
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByRole('button'));
    await sleep(80);
    await canvas.findByText('Ready', {}, LONG_TIMEOUT);
  },
};

const whileBusy = (Repeating: () => React.ReactNode): StoryObj => ({
  render: () => (
    <Toggle open={false}>
      <Repeating />
      <Busy />
    </Toggle>
  ),
  play: ({ canvas }) => void fireEvent.click(canvas.getByRole('button')),
});

export const Clock = whileBusy(function Clock() {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((count) => count + 1), 20);
    return () => clearInterval(timer);
  }, []);
  return <p>{ticks}</p>;
});

export const Countdown = whileBusy(function Countdown() {
  const [left, setLeft] = useState(500);
  useEffect(() => {
    const timer = setTimeout(() => setLeft(left - 1), 4);
    return () => clearTimeout(timer);
  }, [left]);
  return <p>{left}</p>;
});

export const Animation = whileBusy(function Animation() {
  const [offset, setOffset] = useState(0);
  useEffect(() => {
    let frame = requestAnimationFrame(function draw(time) {
      setOffset(time);
      frame = requestAnimationFrame(draw);
    });
    return () => cancelAnimationFrame(frame);
  }, []);
  return <p>{offset}</p>;
});

function Polling() {
  const [status, setStatus] = useState<{ name: string }>();
  useEffect(() => {
    let timer: number;
    let stopped = false;
    async function poll() {
      const answer = await getJson('/api/now');
      if (stopped) return;
      setStatus(answer);
      timer = window.setTimeout(poll, 20);
    }
    void poll();
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, []);
  return <p>{status ? 'Online' : 'Loading'}</p>;
}

// The window waits for the first frame, however late that comes.
Animation.parameters = WIDE;

export const Poll: StoryObj = {
  render: () => (
    <>
      <Polling />
      <Busy />
    </>
  ),
  play: async ({ canvas }) => void (await canvas.findByText('Online', {}, LONG_TIMEOUT)),
};

function Retrying() {
  const [attempt, setAttempt] = useState(0);
  const [failed, setFailed] = useState(false);
  useEffect(() => {
    let timer: number;
    let stopped = false;
    void fetch('/api/broken').then(() => {
      if (stopped) return;
      setFailed(true);
      if (attempt < 4) timer = window.setTimeout(() => setAttempt(attempt + 1), 10 * 2 ** attempt);
    });
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [attempt]);
  return <p>{failed ? 'Retrying' : 'Loading'}</p>;
}

export const BackOff: StoryObj = {
  render: () => <Retrying />,
  play: async ({ canvas }) => void (await canvas.findByText('Retrying', {}, LONG_TIMEOUT)),
};

function Debounced() {
  const [text, setText] = useState('');
  const [query, setQuery] = useState('');
  useEffect(() => {
    if (!text) return;
    const timer = setTimeout(() => setQuery(text), 300);
    return () => clearTimeout(timer);
  }, [text]);
  return (
    <>
      <input value={text} onChange={(event) => setText(event.target.value)} />
      <p>Results for {query}</p>
    </>
  );
}

export const Debounce: StoryObj = {
  render: () => <Debounced />,
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByRole('textbox'), 'jam');
    await canvas.findByText('Results for jam', {}, LONG_TIMEOUT);
  },
};

export const DebounceNotAwaited: StoryObj = {
  render: () => <Debounced />,
  parameters: WIDE,
  play: ({ canvas }) => {
    for (const value of ['j', 'ja', 'jam']) fireEvent.change(canvas.getByRole('textbox'), { target: { value } });
  },
};

function SlowToStart() {
  const [step, setStep] = useState(0);
  useEffect(() => {
    for (const until = performance.now() + 5; performance.now() < until;);
    if (step < 40) setStep(step + 1);
  }, [step]);
  return <p>Started</p>;
}

function LoadsThenStarts() {
  const [loaded, setLoaded] = useState(false);
  useEffect(() => void getJson('/api/users/1').then(() => setLoaded(true)), []);
  return loaded && <SlowToStart />;
}

/** The wait is for the right thing. The effects of what it found run in later tasks. */
export const EffectsAfterTheWait: StoryObj = {
  render: () => <LoadsThenStarts />,
  parameters: WIDE,
  play: async ({ canvas }) => void (await canvas.findByText('Started', {}, LONG_TIMEOUT)),
};
