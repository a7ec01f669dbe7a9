// Each kind of work that the browser does, started by a click. `done` sets state.
import { delay, http, HttpResponse, ws } from 'msw';
import { useEffect, useRef, useState } from 'react';
import { timer } from 'rxjs';

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';
const fresh = (path: string) => `${path}?${Math.random()}`;

function chunks(count: number) {
  let left = count;
  const pull = async (controller) => {
    await delay(30);
    if (left-- > 0) controller.enqueue(new TextEncoder().encode('data: x\n\n'));
    else controller.close();
  };
  return new HttpResponse(new ReadableStream({ pull }), { headers: { 'content-type': 'text/event-stream' } });
}

export const handlers = [
  http.all('/work/stream', () => chunks(3)),
  http.get('/work/feed', () => chunks(Infinity)),
  http.get('/work/picture', async () => {
    await delay(60);
    return new HttpResponse(PICTURE, { headers: { 'content-type': 'image/svg+xml' } });
  }),
  http.get(
    '/work/script',
    () => new HttpResponse('window.onScript()', { headers: { 'content-type': 'text/javascript' } }),
  ),
  http.post('/work/graphql', () => HttpResponse.json({ data: {} })),
  ws.link('ws://127.0.0.1/work').addEventListener('connection', ({ client }) => {
    const ticking = setInterval(() => client.send('tick'), 20);
    client.addEventListener('close', () => clearInterval(ticking));
  }),
];

const worker = (code: string) => new Worker(URL.createObjectURL(new Blob([code])));

async function readAll(body, onChunk) {
  const reader = body.getReader();
  while (!(await reader.read()).done) onChunk();
}

function frames(count: number, done: () => void) {
  requestAnimationFrame(() => (count > 1 ? frames(count - 1, done) : done()));
}

function Styled({ start, css, ...props }) {
  return (
    <>
      <style>{`@keyframes work { to { opacity: 0.5 } } .work { transition: opacity 80ms } .work.on { ${css} }`}</style>
      <p className={start ? 'work on' : 'work'} {...props}>
        Styled
      </p>
    </>
  );
}

function Observed({ done, Observer }) {
  const element = useRef(null);
  useEffect(() => {
    const observer = new Observer(done);
    observer.observe(element.current);
    return () => observer.disconnect();
  }, [done, Observer]);
  return <p ref={element}>Observed</p>;
}

function Attached({ done }) {
  const [node, setNode] = useState(null);
  useEffect(() => void (node && frames(1, done)), [node, done]);
  return <p ref={setNode}>Attached</p>;
}

interface Kind {
  /** Runs in the click's handler. It may return its clean-up. */
  start?(done: () => void, button: HTMLElement): unknown;
  /** Is rendered before the click and after. */
  render?(done: () => void, start: boolean): unknown;
}

export const ONE_OFF: Record<string, Kind> = {
  'stream reader': { start: async (done) => readAll((await fetch('/work/stream')).body, () => {}).then(done) },
  'stream iterator': {
    async start(done) {
      for await (const chunk of (await fetch('/work/stream', { method: 'POST' })).body) void chunk;
      done();
    },
  },
  'stream sink': {
    start: async (done) => (await fetch('/work/stream')).body.pipeTo(new WritableStream({ close: done })),
  },
  transition: { render: (done, start) => <Styled start={start} css="opacity: 0.2" onTransitionEnd={done} /> },
  'CSS animation': {
    render: (done, start) => <Styled start={start} css="animation: work 80ms" onAnimationEnd={done} />,
  },
  finished: { start: (done, button) => Promise.all([button.animate({ opacity: [1, 0.5] }, 80).finished]).then(done) },
  onfinish: { start: (done, button) => void (button.animate({ opacity: [1, 0.5] }, 80).onfinish = done) },
  FileReader: { start: (done) => Object.assign(new FileReader(), { onload: done }).readAsText(new Blob(['a'])) },
  Blob: { start: (done) => new Blob(['a']).text().then(done) },
  toBlob: { start: (done) => document.createElement('canvas').toBlob(done) },
  'new Image': { start: (done) => void Object.assign(new Image(), { src: fresh('/work/picture'), onload: done }) },
  decode: {
    start: (done) =>
      Object.assign(new Image(), { src: fresh('/work/picture') })
        .decode()
        .then(done),
  },
  img: { render: (done, start) => start && <img alt="" src={`/work/picture?${window.CASE.nth}`} onLoad={done} /> },
  script: {
    start(done) {
      window.onScript = done;
      document.head.append(Object.assign(document.createElement('script'), { src: fresh('/work/script') }));
    },
  },
  IndexedDB: {
    start(done) {
      const opening = indexedDB.open('work');
      opening.onupgradeneeded = () => opening.result.createObjectStore('notes');
      opening.onsuccess = () => (opening.result.transaction('notes').objectStore('notes').get(1).onsuccess = done);
    },
  },
  import: { start: (done) => import('./lazy-module').then(done) },
  postTask: { start: (done) => scheduler.postTask(done, { delay: 40 }) },
  worker: {
    start: (done) =>
      Object.assign(worker('onmessage = () => setTimeout(postMessage, 40, 1)'), { onmessage: done }).postMessage(1),
  },
  port: {
    start(done) {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = done;
      worker('onmessage = ({ ports }) => setTimeout(() => ports[0].postMessage(1), 40)').postMessage(1, [port2]);
    },
  },
  ResizeObserver: { render: (done, start) => start && <Observed done={done} Observer={ResizeObserver} /> },
  IntersectionObserver: { render: (done, start) => start && <Observed done={done} Observer={IntersectionObserver} /> },
  frames: { start: (done) => frames(5, done) },
  ref: { render: (done, start) => start && <Attached done={done} /> },
  RxJS: { start: (done) => void timer(40).subscribe(done) },
  GraphQL: {
    start: (done) => fetch('/work/graphql', { method: 'POST', body: '{"query":"query Menu { id }"}' }).then(done),
  },
};

export const ENDLESS: Record<string, Kind> = {
  spinner: {
    render: (tick, start) => <Styled start={start} css="animation: work 30ms infinite" onAnimationIteration={tick} />,
  },
  frames: {
    start(tick) {
      let frame = requestAnimationFrame(function draw() {
        tick();
        frame = requestAnimationFrame(draw);
      });
      return () => cancelAnimationFrame(frame);
    },
  },
  stream: {
    start(tick) {
      const stop = new AbortController();
      fetch('/work/feed', { signal: stop.signal })
        .then(({ body }) => readAll(body, tick))
        .catch(() => {});
      return () => stop.abort();
    },
  },
  EventSource: {
    start(tick) {
      const source = Object.assign(new EventSource('/work/feed'), { onmessage: tick });
      return () => source.close();
    },
  },
  WebSocket: {
    start(tick) {
      const socket = Object.assign(new WebSocket('ws://127.0.0.1/work'), { onmessage: tick });
      return () => socket.close();
    },
  },
  worker: {
    start(tick) {
      const ticker = Object.assign(worker('onmessage = () => setInterval(postMessage, 20, 1)'), { onmessage: tick });
      ticker.postMessage('start');
      return () => ticker.terminate();
    },
  },
};
