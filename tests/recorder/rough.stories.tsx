import { expect, fireEvent, fn, userEvent, waitFor } from '@storybook/test';
import { install } from '@sinonjs/fake-timers';
import { http, HttpResponse, sse, ws } from 'msw';
import { useEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { act } from 'storybook-addon-act-timeline/test';

// Input that a recorder could choke on, or give away. Each play function checks that its story still works.

let show;
function Holder() {
  const [value, setValue] = useState();
  show = setValue;
  return <p>{typeof value === 'string' ? value : typeof value}</p>;
}

const LONG_TIMEOUT = { timeout: 20_000 };
const shown = (canvas, text) => canvas.findByText(text, {}, LONG_TIMEOUT);

export default { title: 'Recorder/Rough', render: () => <Holder /> };

export const State = {
  play: async ({ canvasElement }) => {
    const touched = fn();
    const cyclic = { name: 'loop' };
    cyclic.self = cyclic;
    const revoked = Proxy.revocable({}, {});
    revoked.revoke();
    const values = [
      cyclic,
      Array.from({ length: 1e6 }, (_, at) => at),
      new Map([['a', 1n]]),
      canvasElement.querySelector('p'),
      Object.defineProperty({}, 'lazy', { get: touched, enumerable: true }),
      new Proxy({ a: 1 }, { get: touched }),
      { inner: revoked.proxy },
      new Uint8Array(1e6),
    ];
    for (const value of values) act(() => show(value));
    await expect(touched).not.toHaveBeenCalled();
  },
};

const chunks = (...texts) =>
  new ReadableStream({
    pull(controller) {
      if (texts.length) controller.enqueue(new TextEncoder().encode(texts.shift()));
      else controller.close();
    },
  });

export const Responses = {
  parameters: {
    msw: {
      handlers: [
        http.get('/stream', () => new HttpResponse(chunks('one ', 'two'))),
        http.post('/echo', async ({ request }) => new HttpResponse(await request.arrayBuffer())),
      ],
    },
  },
  play: async () => {
    const streamed = await fetch('/stream');
    await expect([streamed.bodyUsed, streamed.body.locked]).toEqual([false, false]);
    await expect(await streamed.text()).toBe('one two');
    const binary = await fetch(new Request('/echo', { method: 'POST', body: new Uint8Array([0, 255]) }));
    await expect([...new Uint8Array(await binary.arrayBuffer())]).toEqual([0, 255]);
    await expect(await (await fetch(new Request('/echo', { method: 'POST', body: 'text' }))).text()).toBe('text');
    const controller = new AbortController();
    const aborted = fetch('/stream', { signal: controller.signal }).catch(({ name }) => name);
    controller.abort();
    await expect(await aborted).toBe('AbortError');
  },
};

export const Sockets = {
  parameters: {
    msw: {
      handlers: [
        ws.link('ws://127.0.0.1/chat').addEventListener('connection', ({ client }) => client.send('by socket')),
        sse('/events', ({ client }) => client.send({ data: 'by event source' })),
      ],
    },
  },
  play: async ({ canvas }) => {
    for (const [open, text] of [
      [() => new WebSocket('ws://127.0.0.1/chat'), 'by socket'],
      [() => new EventSource('/events'), 'by event source'],
    ]) {
      const source = open();
      source.onmessage = ({ data }) => show(data);
      await shown(canvas, text);
      source.close();
    }
  },
};

export const OwnFakeTimers = {
  // Left installed when play ends, as people do.
  beforeEach: ({ loaded }) =>
    (loaded.timers = install({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] })).uninstall,
  play: ({ canvas, loaded }) => {
    setTimeout(() => show('faked'), 5_000);
    act(() => void loaded.timers.tick(5_000));
    canvas.getByText('faked');
  },
};

export const StubbedFetch = {
  beforeEach() {
    const real = window.fetch;
    window.fetch = fn(async () => new Response('stubbed'));
    return () => (window.fetch = real);
  },
  play: async ({ canvas }) => {
    fetch('/anything')
      .then((response) => response.text())
      .then(show);
    await shown(canvas, 'stubbed');
    await expect(window.fetch).toHaveBeenCalledTimes(1);
  },
};

function Endless() {
  const [turns, setTurns] = useState(0);
  useEffect(() => {
    if (turns > 0) setTurns(turns + 1);
  }, [turns]);
  show = setTurns;
  return <p>{turns > 20 ? 'spinning' : 'still'}</p>;
}
export const EndlessLoop = {
  render: () => <Endless />,
  play: ({ canvas }) => (setTimeout(() => show(1)), shown(canvas, 'spinning')),
};

export const Flood = {
  play: ({ canvas }) => {
    act(() => {
      for (let count = 0; count < 250_000; count++) show(count);
    });
    show('after the cut');
    return shown(canvas, 'after the cut');
  },
};

export const Burst = {
  play: async ({ canvas }) => {
    act(() => {
      for (let count = 1; count <= 300; count++) flushSync(() => show(count));
    });
    await Promise.resolve();
    for (let count = 1; count <= 300; count++) show(`unguarded ${count}`);
    await shown(canvas, 'unguarded 300');
  },
};

export const BrokenProbe = {
  play: async ({ canvas }) => {
    globalThis.__ACT_TIMELINE_RECORDER__.run.preview = () => {
      throw new Error('broken on purpose');
    };
    act(() => show('first'));
    act(() => show('second'));
    await shown(canvas, 'second');
  },
};

function Login() {
  const [value, setValue] = useState('');
  const [accessToken, setAccessToken] = useState('');
  const [session, setSession] = useState({});
  const submit = async () => {
    const init = { method: 'POST', headers: { Authorization: 'Bearer header-s3cret' }, body: value };
    const answer = await (
      await fetch(`/login?user=ada&api_key=query-s3cret&p=${encodeURIComponent(value)}`, init)
    ).json();
    setAccessToken(answer.bare);
    setSession({ user: 'ada', secret: answer.nested, request: init });
    await fetch(`/files/${answer.bare}`);
  };
  return (
    <>
      <input type="password" aria-label="Word" value={value} onChange={(event) => setValue(event.target.value)} />
      <button onClick={submit}>{accessToken && session.user ? 'In' : 'Enter'}</button>
    </>
  );
}

export const Secrets = {
  render: () => <Login />,
  parameters: {
    msw: { handlers: [http.post('/login', () => HttpResponse.json({ bare: 'bare-s3cret', nested: 'nested-s3cret' }))] },
  },
  play: async ({ canvas }) => {
    const field = canvas.getByLabelText('Word');
    await fireEvent.change(field, { target: { value: 'fired s3cret' } });
    await userEvent.clear(field);
    await userEvent.type(field, 's3cret & typed');
    await userEvent.click(canvas.getByText('Enter'));
    await waitFor(() => canvas.getByText('In'), LONG_TIMEOUT);
    await expect(field.value).toBe('something else');
  },
};
