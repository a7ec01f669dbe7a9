// Mistakes and look-alikes that only what happened at run time tells apart.
import { expect, fireEvent, fn, userEvent } from '@storybook/test';
import { memo, useEffect, useState } from 'react';
import { interval, timer } from 'rxjs';
import { settled } from 'storybook-addon-act-timeline/test';
import { defer, drafts, every, fakeLoad, pause, seed, track, useless } from './elsewhere';
import { Delayed, getJson, handlers, LONG_TIMEOUT, Toggle } from './parts';

export default { title: 'Rules/Evidence', render: () => <p>Still</p>, parameters: { msw: { handlers } } };

export const SleepsThroughHelper = { play: async () => void (await pause(20)) };
export const ReturnsSleep = { play: () => new Promise((finish) => setTimeout(() => [finish()], 20)) };
export const SleepsOnDeferred = {
  async play() {
    const { promise, resolve } = Promise.withResolvers();
    setTimeout(resolve, 20);
    await promise;
  },
};
export const SleepsFirst = {
  async play({ canvas }) {
    await new Promise((wake) => setTimeout(wake, 20));
    await canvas.findByText('Still');
  },
};
export const ReusesPlayThatSleeps = { play: async (context) => void (await SleepsFirst.play(context)) };
export const AwaitsStore = { play: async () => void (await seed(), await drafts.save(), await fakeLoad(20)) };

function Owner({ start }) {
  const [value, setValue] = useState();
  useEffect(() => start(setValue), [start]);
  return <p>{value === undefined ? 'Nothing yet' : 'Got it'}</p>;
}

const unmounting = (start, before?) => ({
  render: () => (
    <Toggle open={false}>
      <Owner start={start} />
    </Toggle>
  ),
  async play({ canvas }) {
    fireEvent.click(canvas.getByText('Toggle'));
    if (before) await canvas.findByText(before, {}, LONG_TIMEOUT);
    fireEvent.click(canvas.getByText('Toggle'));
  },
});

export const LeaksThroughHelper = unmounting((set) => defer(() => set(1), 30));
export const LeaksRxjsInterval = unmounting((set) => void interval(30).subscribe(set), 'Got it');
export const LeaksRxjsTimer = unmounting((set) => void timer(60_000).subscribe(set));
export const LeaksIntervalThroughHelper = unmounting((set) => every(() => set(1), 60_000));
export const MockAnswersAfterUnmount = unmounting((set) => void fakeLoad(30).then(set));
export const SlowMockIsPending = unmounting((set) => void fakeLoad(60_000).then(set));
export const ModuleKeepsItsTimer = unmounting(track);
const trackHere = () => void setTimeout(useless.flush, 60_000);
export const ThisFileKeepsItsTimer = unmounting(trackHere);
export const ClearsByTextId = unmounting(() => {
  const id = `${setInterval(() => {}, 60_000)}`;
  return () => clearInterval(id);
});

function Alarm() {
  const [rings, setRings] = useState(false);
  useEffect(() => void setTimeout(() => setRings(true), 60_000), []);
  return <p>{String(rings)}</p>;
}

export const LeavesLongTimeout = {
  ...unmounting(undefined),
  render: () => (
    <Toggle open={false}>
      <Alarm />
    </Toggle>
  ),
};

function Spinner() {
  const [turns, setTurns] = useState(0);
  useEffect(() => {
    const id = setInterval(() => setTurns((count) => count + 1), 1);
    return () => clearInterval(id);
  }, []);
  return <p>{turns}</p>;
}

function Slow() {
  // React yields after so long a render, and the spinner's interval is due before the clean-up has its turn.
  for (const until = performance.now() + 10; performance.now() < until;);
  return <p>Loaded</p>;
}

function Loading() {
  const [isLoaded, setLoaded] = useState(false);
  useEffect(() => defer(() => setLoaded(true), 30), []);
  return isLoaded ? <Slow /> : <Spinner />;
}

export const CleansUpATaskLater = {
  render: () => (
    <Toggle open={false}>
      <Loading />
    </Toggle>
  ),
  async play({ canvas }) {
    fireEvent.click(canvas.getByText('Toggle'));
    await canvas.findByText('Loaded', {}, LONG_TIMEOUT);
    await settled(LONG_TIMEOUT);
  },
};

function Copy() {
  const [copied, setCopied] = useState(false);
  function copy() {
    setCopied(true);
    setTimeout(() => setCopied(false), 60_000);
  }
  return <button onClick={copy}>{copied ? 'Copied' : 'Copy'}</button>;
}

export const HandlerLeavesTimeout = {
  render: () => (
    <Toggle>
      <Copy />
    </Toggle>
  ),
  play: async ({ canvas }) => {
    for (const name of ['Copy', 'Toggle']) await userEvent.click(canvas.getByText(name));
  },
};

function Plants() {
  const [plants, setPlants] = useState([]);
  const filter = useState({ kind: 'fern' }).slice(0, 1);
  useEffect(() => {
    let current = true;
    void fakeLoad(10).then((found) => current && setPlants(found));
    return () => void (current = false);
  }, [filter]);
  return <p>{plants[0]?.name}</p>;
}

function Seconds() {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    let current = true;
    void pause(10).then(() => current && setSeconds(seconds + 1));
    return () => void (current = false);
  }, [seconds]);
  return <p>{seconds > 3 && 'Fern'}</p>;
}

const findsFern = ({ canvas }) => canvas.findByText('Fern', {}, LONG_TIMEOUT);
export const LoopsThroughMock = { render: () => <Plants />, play: findsFern };
export const CountsThroughPromise = { render: () => <Seconds />, play: findsFern };

function Table() {
  const [sorted, setSorted] = useState(false);
  const [page, setPage] = useState({ index: 0 });
  for (const until = performance.now() + (sorted ? 50 : 0); performance.now() < until;);
  if (sorted) queueMicrotask(() => setPage({ index: 0 }));
  useEffect(() => void getJson('/api/users/1').then(() => setSorted(true)), []);
  return <p>{sorted ? 'Fern' : page.index}</p>;
}

export const LoopsSlowly = { render: () => <Table />, play: findsFern, parameters: { actTimeline: { settle: 1_000 } } };

function Step2() {
  const [ready, setReady] = useState(false);
  useEffect(() => defer(() => setReady(true), 30), []);
  return <p>{String(ready)}</p>;
}

const Memoised = memo(Step2);
const Row = memo(function Row() {
  const [ready, setReady] = useState(false);
  useEffect(() => defer(() => setReady(true), 30), []);
  return <p>{String(ready)}</p>;
});

const startsLate = (children) => ({
  render: () => <Toggle open={false}>{children}</Toggle>,
  play: ({ canvas }) => void fireEvent.click(canvas.getByText('Toggle')),
});

export const KeepsItsNumber = startsLate(<Memoised />);
export const LosesTheBundlers = startsLate(<Row />);
export const SetsSameValue = startsLate(<Owner start={(set) => (set(1), defer(() => set(1), 30))} />);

const never = (canvas) => canvas.findByText('Never', {}, { timeout: 50 });
export const SwallowsWait = { play: async ({ canvas }) => void (await never(canvas).catch(() => {})) };
export const AssertsTimeout = {
  async play({ canvas }) {
    await expect(never(canvas)).rejects.toThrow();
    await expect(await never(canvas).catch(() => null)).toBeNull();
  },
};

export const FindsTwo = {
  render: () => [<Delayed key="slow" ms={60_000} />, <button key="a">Close</button>, <button key="b">Close</button>],
  play: ({ canvas }) => canvas.findByText('Close', {}, { timeout: 50 }),
};

export const RefusedByMsw = {
  async beforeEach() {
    const { getWorker } = await import('msw-storybook-addon');
    const restart = (onUnhandledRequest) => (
      getWorker().stop(),
      getWorker().start({ quiet: true, onUnhandledRequest })
    );
    await restart('error');
    return () => restart('bypass');
  },
  async play() {
    await fetch('/api/forgotten');
    await settled(LONG_TIMEOUT);
  },
};

export const AssertsOnSpyTooSoon = {
  args: { onSave: fn() },
  render: ({ onSave }) => <button onClick={async () => onSave(await 'valid')}>Save</button>,
  play({ canvas, args }) {
    fireEvent.click(canvas.getByText('Save'));
    return expect(args.onSave).toHaveBeenCalled();
  },
};
