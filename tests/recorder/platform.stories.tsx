import { expect, spyOn, userEvent } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { act, useState } from 'react';

// Programs whose results and order must be the same with and without the recorder. Each writes them to `note`.

const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
const outcome = async (work) => {
  try {
    return await work();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
};

/** Notes each of the next few microtasks, among which another promise's turn shows. */
async function ticks(note) {
  for (let tick = 0; tick < 6; tick++) note(await tick);
}

const queued = (...chunks) =>
  new ReadableStream({ start: (controller) => chunks.forEach((chunk) => controller.enqueue(chunk)) });

const PROGRAMS = {
  async 'a method of another object'(note) {
    const { fetch, setTimeout, setInterval, clearTimeout, requestAnimationFrame } = window;
    const client = { fetch, setTimeout, setInterval, clearTimeout, requestAnimationFrame };
    for (const name of Object.keys(client))
      note(await outcome(() => client[name](name === 'fetch' ? '/platform' : () => {})));
  },
  async 'a fetch that is aborted already, or then'(note) {
    const stop = new AbortController();
    for (const signal of [AbortSignal.abort(), stop.signal])
      fetch('/platform', { signal }).catch(({ name }) => note(name));
    void ticks(note);
    stop.abort();
    await pause();
  },
  async 'chunks that are there already'(note) {
    const reader = queued('a', 'b').getReader();
    await pause();
    for (let read = 0; read < 3; read++) note(await Promise.race([reader.read(), Promise.resolve('none')]));
  },
  async 'the last chunk, and the end'(note) {
    let source;
    const reader = new ReadableStream({ start: (controller) => void (source = controller) }).getReader();
    void reader.closed.then(() => note('closed'));
    void reader.read().then(note);
    await pause();
    source.enqueue('last');
    source.close();
    await ticks(note);
  },
  async 'a sink with members of its own'(note) {
    class Sink {
      #seen = [];
      write(chunk) {
        note([...this.#seen, chunk]);
      }
    }
    await new Blob(['a']).stream().pipeThrough(new TextDecoderStream()).pipeTo(new WritableStream(new Sink()));
  },
  async 'a rejection that nobody handles, and one that somebody does'(note) {
    const heard = new Promise((resolve) => {
      const hear = (event) => (event.preventDefault(), event.stopImmediatePropagation(), resolve(event.reason));
      addEventListener('unhandledrejection', hear, { once: true, capture: true });
    });
    fetch('/platform', { signal: AbortSignal.abort('handled') }).catch(note);
    const animation = document.body.animate({ opacity: [1, 1] }, 1_000);
    note(animation.finished === animation.finished);
    animation.cancel();
    void fetch('/platform', { signal: AbortSignal.abort('unhandled') });
    note(await heard);
  },
  async 'promises that look as ever'(note) {
    const promise = fetch('/platform');
    note([promise.constructor === Promise, Promise.resolve(promise) === promise, Object.keys(promise)]);
    note(await (await promise).text());
  },
  async 'timer ids as text'(note) {
    clearTimeout(String(setTimeout(() => note('fired'))));
    await pause();
  },
};

function Runner() {
  const [over, setOver] = useState(false);
  async function run() {
    for (const [name, program] of Object.entries(PROGRAMS)) await program((what) => window.notes.push([name, what]));
    setOver(true);
  }
  return over ? <p>Over</p> : <button onClick={run}>Run</button>;
}

export default {
  title: 'Recorder/Platform',
  parameters: { msw: { handlers: [http.get('/platform', () => HttpResponse.text('hello'))] } },
  beforeEach: () => void (window.notes = []),
};

export const InApplication = {
  render: () => <Runner />,
  async play({ canvas }) {
    await userEvent.click(canvas.getByText('Run'));
    await canvas.findByText('Over', {}, { timeout: 20_000 });
    window.notes.push('end');
  },
};

export const InPlay = {
  render: () => <p />,
  async play() {
    for (const [name, program] of Object.entries(PROGRAMS)) await program((what) => window.notes.push([name, what]));
    const spy = spyOn(console, 'error');
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    await act(async () => {
      window.notes.push(console.error === spy);
      await expect(console.error).not.toHaveBeenCalled();
    });
    globalThis.IS_REACT_ACT_ENVIRONMENT = false;
    window.notes.push(Object.getOwnPropertyDescriptor(Promise.prototype, 'constructor').value === Promise, 'end');
  },
};

customElements.define(
  'labelled-chart',
  class extends HTMLElement {
    labels = ['Spring', 'Autumn'];
  },
);

function Shadowed() {
  const [count, setCount] = useState(0);
  const fields = ['localName', 'firstChild', 'firstElementChild', 'labels', 'namespaceURI'];
  return (
    <>
      <labelled-chart onClick={() => setCount(1)}>Chart</labelled-chart>
      {count > 0 && (
        <form onSubmit={(event) => (event.preventDefault(), setCount(2))}>
          {fields.map((name) => (
            <input key={name} name={name} />
          ))}
          <button>Send</button>
        </form>
      )}
    </>
  );
}

export const ShadowedProperties = {
  render: () => <Shadowed />,
  async play({ canvas, canvasElement }) {
    await userEvent.click(canvas.getByText('Chart'));
    await userEvent.click(canvasElement.querySelector('button'));
  },
};
