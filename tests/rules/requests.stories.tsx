import type { Meta, StoryObj } from '@storybook/react';
import { fireEvent, waitFor, expect } from '@storybook/test';
import { http, passthrough } from 'msw';
import { Component, StrictMode, useEffect, useLayoutEffect, useReducer, useState } from 'react';
import { network, settled } from 'storybook-addon-act-timeline/test';
import { getJson, handlers, LONG_TIMEOUT, Profile, Toggle } from './parts';

export default { title: 'Rules/Requests', parameters: { msw: { handlers } } } satisfies Meta;

/** Lets a loop go round a few times, however slow the machine, and leaves it running. */
const afterRequests = (count: number): StoryObj => ({
  parameters: { actTimeline: { settle: 400 } },
  play: () => waitFor(() => expect(network.requests().length).toBeGreaterThan(count), LONG_TIMEOUT),
});

function NoDependencies() {
  const [user, setUser] = useState<{ name: string }>();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the mistake under test
  useEffect(() => void getJson('/api/users/1').then(setUser));
  return <p>{user?.name}</p>;
}

export const EffectLoop: StoryObj = { ...afterRequests(4), render: () => <NoDependencies /> };

function FetchesInRender() {
  const [user, setUser] = useState<{ name: string }>();
  void getJson('/api/users/1').then(setUser);
  return <p>{user?.name}</p>;
}

export const RenderLoop: StoryObj = { ...afterRequests(4), render: () => <FetchesInRender /> };

function Chain({ length }: { length: number }) {
  const [step, setStep] = useState(0);
  useEffect(() => {
    if (step < length) setStep(step + 1);
  }, [step, length]);
  return <p>{step < 60 ? 'Starting' : 'Far along'}</p>;
}

/** Starts outside act, which would never end while the chain goes on. */
function AfterLoad({ length }: { length: number }) {
  const [loaded, setLoaded] = useState(false);
  useEffect(() => void getJson('/api/now').then(() => setLoaded(true)), []);
  return loaded && <Chain length={length} />;
}

export const UpdateLoop: StoryObj = {
  render: () => <AfterLoad length={Infinity} />,
  parameters: { actTimeline: { settle: 400 } },
  play: async ({ canvas }) => void (await canvas.findByText('Far along', {}, LONG_TIMEOUT)),
};

export const FiniteChain: StoryObj = { render: () => <AfterLoad length={60} />, play: () => settled(LONG_TIMEOUT) };

function LayoutChain() {
  const [step, setStep] = useState(0);
  useLayoutEffect(() => setStep(step + 1), [step]);
  return <p>{step}</p>;
}

export const ReactGivesUp: StoryObj = { render: () => <LayoutChain /> };

function AllPages({ load }: { load: (page: number) => Promise<string[]> }) {
  const [rows, setRows] = useState<string[]>([]);
  useEffect(() => {
    let stopped = false;
    void load(rows.length).then((page) => stopped || setRows([...rows, ...page]));
    return () => void (stopped = true);
  }, [rows, load]);
  return <p>{rows.length} rows</p>;
}

const byUrl = (page: number) => getJson(`/api/pages/${page}`);
const byBody = (page: number) => getJson('/api/graphql', { method: 'POST', body: String(page) });

export const Pages: StoryObj = {
  render: () => <AllPages load={byUrl} />,
  parameters: { actTimeline: { settle: 250 } },
};
export const PagesByBody: StoryObj = { ...Pages, render: () => <AllPages load={byBody} /> };

/** Clicks twice, and answers the second request before the first. */
const outOfOrder: StoryObj['play'] = async ({ canvas }) => {
  const held = network.hold('GET /api/users/:id');
  fireEvent.click(canvas.getByRole('button'));
  fireEvent.click(canvas.getByRole('button'));
  const [older, newer] = await held.waiting(2);
  await newer!.release();
  await older!.release();
};

function Next({ children }: { children: (id: number) => React.ReactNode }) {
  const [id, setId] = useState(0);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      {id > 0 && children(id)}
    </>
  );
}

const racing = (User: React.ComponentType<{ id: number }>): StoryObj => ({
  render: () => <Next>{(id) => <User id={id} />}</Next>,
  play: outOfOrder,
});

export const Stale = racing(({ id }) => <Profile url={`/api/users/${id}`} />);

export const StaleReducer = racing(function Reducing({ id }) {
  const [state, dispatch] = useReducer((_: object, name: string) => ({ status: 'done', name }), { status: 'loading' });
  useEffect(() => void getJson(`/api/users/${id}`).then((user) => dispatch(user.name)), [id]);
  return <p>{JSON.stringify(state)}</p>;
});

export const StaleClass = racing(
  class Classy extends Component<{ id: number }> {
    state = { name: '' };
    load = () => void getJson(`/api/users/${this.props.id}`).then(({ name }) => this.setState({ name }));
    componentDidMount = this.load;
    componentDidUpdate(before: { id: number }) {
      if (before.id !== this.props.id) this.load();
    }
    render = () => <p>{this.state.name}</p>;
  },
);

export const StaleIgnored = racing(function Careful({ id }) {
  const [name, setName] = useState('');
  const [, setLoading] = useState(true);
  useEffect(() => {
    let stale = false;
    void getJson(`/api/users/${id}`).then((user) => {
      if (!stale) setName(user.name);
      setLoading(false);
    });
    return () => void (stale = true);
  }, [id]);
  return <p>{name}</p>;
});

export const Appends = racing(function Appending({ id }) {
  const [names, setNames] = useState<string[]>([]);
  const [, setDone] = useState(0);
  useEffect(() => {
    void getJson(`/api/users/${id}`).then((user) => {
      setNames((old) => [...old, user.name]);
      setDone((old) => old + 1);
    });
  }, [id]);
  return <p>{names.join()}</p>;
});

export const MergesInReducer = racing(function Merging({ id }) {
  const [users, dispatch] = useReducer((old: object, user: object) => ({ ...old, ...user }), {});
  useEffect(() => void getJson(`/api/users/${id}`).then((user) => dispatch({ [id]: user.name })), [id]);
  return <p>{JSON.stringify(users)}</p>;
});

export const ParallelWidgets = racing(({ id }) => (
  <>
    <Profile />
    {id > 1 && <Profile url="/api/users/2" />}
  </>
));

export const StrictDoubleFetch: StoryObj = {
  render: () => (
    <StrictMode>
      <Toggle open={false}>
        <Profile url="/api/now" />
      </Toggle>
    </StrictMode>
  ),
  play: async ({ canvas }) => {
    const held = network.hold('GET /api/now');
    fireEvent.click(canvas.getByRole('button'));
    const [older, newer] = await held.waiting(2);
    await newer!.release();
    await older!.release();
  },
};

function Fetches({ urls }: { urls: string[] }) {
  useEffect(() => urls.forEach((url) => void fetch(url).then((response) => response.text())), [urls]);
  return <p>Fetching</p>;
}

const fetching = (...urls: string[]): StoryObj => ({
  render: () => <Fetches urls={urls} />,
  play: () => settled(LONG_TIMEOUT),
});

export const Unhandled = fetching('/api/orders/17', '/api/orders/18?full=1');
export const Assets = fetching('/favicon.svg', '/missing.png', '/index.json', '/project.json', 'data:,text');
export const Passthrough: StoryObj = {
  ...fetching('/api/real'),
  parameters: { msw: { handlers: [http.get('/api/real', () => passthrough())] } },
};

function useName(id: number) {
  const [name, setName] = useState('');
  useEffect(() => {
    if (id > 0) void getJson(`/api/users/${id}`).then((user) => setName(user.name));
  }, [id]);
  return name;
}

function Pair() {
  const [second, setSecond] = useState(0);
  return <button onClick={() => setSecond(2)}>{`${useName(1)} and ${useName(second)}`}</button>;
}

let heldUsers: ReturnType<typeof network.hold>;

/** Both states have one name and one line, and each has its own request. */
export const OneHookTwice: StoryObj = {
  render: () => <Pair />,
  beforeEach: () => void (heldUsers = network.hold('GET /api/users/:id')),
  play: async ({ canvas }) => {
    await heldUsers.waiting(1);
    fireEvent.click(canvas.getByRole('button'));
    const [older, newer] = await heldUsers.waiting(2);
    await newer!.release();
    await canvas.findByText('and Bo Chen', {}, LONG_TIMEOUT);
    await older!.release();
    await canvas.findByText('Ada Park and Bo Chen', {}, LONG_TIMEOUT);
  },
};
