import { fireEvent, userEvent } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { getWorker } from 'msw-storybook-addon';
import {
  Component,
  memo,
  StrictMode,
  useActionState,
  useEffect,
  useLayoutEffect,
  useReducer,
  useState,
  useSyncExternalStore,
} from 'react';

// These stories write down all that React and the event loop do, for a comparison with and without the addon.

const note = (what) => window.notes.push(`${what} [${globalThis.IS_REACT_ACT_ENVIRONMENT}]`);

function useNotes(name, value) {
  note(`render ${name} ${value}`);
  useLayoutEffect(() => (note(`layout ${name} ${value}`), () => note(`undo layout ${name}`)), [name, value]);
  useEffect(() => {
    note(`effect ${name} ${value}`);
    Promise.resolve()
      .then(() => note(`microtask ${name}`))
      .then(() => note(`second microtask ${name}`));
    return () => note(`undo effect ${name}`);
  }, [name, value]);
}

const Leaf = memo(function Leaf({ onChange }) {
  useNotes('Leaf', typeof onChange);
  return null;
});

class Old extends Component {
  state = { ready: false };
  componentDidMount() {
    this.setState(
      () => (note('class updater'), { ready: true }),
      () => note('class callback'),
    );
  }
  render() {
    note(`render Old ${this.state.ready}`);
    return null;
  }
}

const subscribe = () => (note('subscribe'), () => note('unsubscribe'));

function Tree() {
  const [count, setCount] = useState(0);
  const [title, dispatch] = useReducer((_, next) => (note('reducer'), next), 'none');
  useSyncExternalStore(subscribe, () => 1);
  useNotes('Tree', `${count} ${title}`);
  const load = async () => {
    const response = await fetch('/title');
    note('answered');
    const text = await response.text();
    queueMicrotask(() => note('microtask after the body'));
    await new Promise((resolve) => setTimeout(resolve));
    dispatch(text);
  };
  return (
    <>
      <button onClick={() => setCount((previous) => (note('updater'), previous + 1))}>Add</button>
      <button onClick={() => setCount(count)}>Same</button>
      <button onClick={load}>Load</button>
      <Leaf onChange={setCount} />
      <Old />
      <p>{title}</p>
    </>
  );
}

export default {
  title: 'Recorder/Unchanged',
  beforeEach: () => void (window.notes = []),
  parameters: { msw: { handlers: [http.get('/title', () => HttpResponse.text('Loaded'))] } },
};

export const Plain = {
  render: () => <Tree />,
  play: async ({ canvas }) => {
    note(`play at ${location.search.includes('instrument')}`);
    await userEvent.click(canvas.getByText('Add'));
    await fireEvent.click(canvas.getByText('Add'));
    await userEvent.click(canvas.getByText('Same'));
    fireEvent.click(canvas.getByText('Load'));
    await canvas.findByText('Loaded', {}, { timeout: 20_000 });
    await userEvent.click(canvas.getByText('Add'));
    note('end');
  },
};

export const Strict = {
  ...Plain,
  render: () => (
    <StrictMode>
      <Tree />
    </StrictMode>
  ),
};

function Form() {
  const [sent, send, isPending] = useActionState(() => new Promise((resolve) => (window.finishAction = resolve)), 'no');
  useNotes('Form', `${sent} ${isPending}`);
  return (
    <form action={send}>
      <button>{isPending ? 'Sending' : `Sent: ${sent}`}</button>
    </form>
  );
}

export const Action = {
  render: () => <Form />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button'));
    note(canvas.getByRole('button').textContent);
    window.finishAction('yes');
    await canvas.findByText('Sent: yes', {}, { timeout: 20_000 });
    await userEvent.hover(canvas.getByRole('button'));
    note('end');
  },
};

export const MswEvents = {
  render: () => <button>Go</button>,
  async play({ canvasElement }) {
    window.heard = [];
    for (const name of ['request:start', 'response:bypass'])
      getWorker().events.on(name, ({ request }) => window.heard.push(`${name} ${new URL(request.url).pathname}`));
    await userEvent.click(canvasElement.querySelector('button'));
  },
};
