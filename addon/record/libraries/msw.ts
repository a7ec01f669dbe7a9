import { TOOLING, type Context } from '../core/context';
import { unrecordedTimer, type Library } from '../core/library';
import { listen, patchMethod, undoAll } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { isInExecutor } from '../core/callers';
import { watchWorker } from './msw-worker';

// MSW's service worker sends each request to the page, and the handlers answer through the message's port. Watching
// those messages needs no import of MSW and no access to the user's worker object.

interface WorkerMessage {
  type?: unknown;
  payload?: {
    id?: string;
    method?: string;
    url?: string;
    headers?: Record<string, string>;
    /** Depending on MSW's version, a response message names its request in `request.id` or in `requestId`. */
    request?: { id?: string };
    requestId?: string;
  };
}

const NOTICE = /^(RESPONSE|REQUEST_ERROR|MOCKING_ENABLED|KEEPALIVE_RESPONSE|INTEGRITY_CHECK_RESPONSE)$/;

export const REFUSAL = /Cannot bypass a request when using the \\?"error\\?" strategy/;

/** With `onUnhandledRequest: 'error'`, MSW replies as if a handler had thrown. Only the body differs. */
function whenRefused(args: unknown[], then: () => void): void {
  const { data } = args[0] as { data?: { statusText?: string; body?: BodyInit } };
  if (data?.statusText !== 'Request Handler Error' || !data.body) return;
  let { body } = data;
  if (body instanceof ReadableStream) {
    [body, data.body] = body.tee();
    args[1] = { transfer: [data.body] };
  }
  const check = (text: string): void => void (REFUSAL.test(text) && then());
  new Response(body).text().then(check, () => {});
}

class Msw implements Library {
  /** MSW 2.6 and later read the first header, and earlier versions read the second. */
  readonly bypassHeaders = { accept: '*/*, msw/passthrough', 'x-msw-intention': 'bypass' };
  private handling = 0;
  /** The ids of the addon's own requests, until the worker has reported their responses. */
  private readonly own = new Set<string | undefined>();
  /** Unhandled and passed-through requests get the same reply. They differ only by a header that MSW reads first. */
  private readonly deliberate = { count: 0, counted: new WeakSet<Headers>() };

  constructor(private readonly recorder: Recorder) {}

  readonly timer: Library['timer'] = ({ context, delay, top }) => {
    context.onDelay?.(delay);
    // This is MSW's `delay()`, called after a handler awaited something that loses the context.
    return context.unknown && this.handling > 0 && isInExecutor(top()) ? unrecordedTimer(context, 'mock') : undefined;
  };

  onMessage(event: MessageEvent): void {
    const { type, payload } = (event.data ?? {}) as WorkerMessage;
    const [port] = event.ports;
    if (type === 'REQUEST' && port && this.isOwn(payload?.headers)) {
      // MSW would pass the request through more slowly, and the story would see it in MSW's life-cycle events.
      event.stopImmediatePropagation();
      this.own.add(payload!.id);
      this.recorder.contexts.during(TOOLING, () => port.postMessage({ type: 'PASSTHROUGH' }));
    } else if (type === 'RESPONSE' && this.own.delete(payload?.request?.id ?? payload?.requestId))
      event.stopImmediatePropagation();
    else if (type === 'REQUEST' && payload && port)
      this.recorder.eventContexts.set(event, this.onRequest(payload, port));
    else if (NOTICE.test(String(type))) this.recorder.eventContexts.set(event, { owner: 'mock' });
  }

  onHeader(headers: Headers, name: string, value: string | null): void {
    const { deliberate } = this;
    if (value !== 'passthrough' || name !== 'x-msw-intention' || deliberate.counted.has(headers)) return;
    deliberate.counted.add(headers);
    deliberate.count++;
  }

  /** Our requests have both headers, while MSW's own `bypass` sets only one. */
  private isOwn(headers: Record<string, string> = {}): boolean {
    return Object.entries(this.bypassHeaders).every(([name, value]) => headers[name] === value);
  }

  /** Returns the context for the request's handlers. */
  private onRequest({ method, url }: NonNullable<WorkerMessage['payload']>, port: MessagePort): Context {
    const { recorder, deliberate } = this;
    const { unclaimed } = recorder.openRequests;
    const request = [...unclaimed].find((sent) => sent.method === method && sent.url === url?.replace(/#.*/s, ''));
    if (request) unclaimed.delete(request);
    this.handling++;
    patchMethod(port, 'postMessage', (post) => (...args) => {
      const { type } = (args[0] ?? {}) as WorkerMessage;
      this.handling--;
      if (request) request.work.due = undefined;
      if (type === 'MOCK_RESPONSE') request?.change({ msw: 'handled' });
      if (type === 'MOCK_RESPONSE' && request) whenRefused(args, () => request.change({ msw: 'unhandled' }));
      if (type === 'PASSTHROUGH') request?.change({ msw: deliberate.count > 0 ? 'passthrough' : 'unhandled' });
      if (type === 'PASSTHROUGH' && deliberate.count > 0) deliberate.count--;
      recorder.contexts.during({ owner: 'mock' }, () => post.apply(port, args));
    });
    return {
      owner: 'mock',
      onDelay: (delay) => recorder.observe('MSW', (run) => request && (request.work.due = run.now() + delay)),
    };
  }
}

export const mswProbe: Probe = {
  name: 'MSW',
  install(recorder) {
    const msw = new Msw(recorder);
    return undoAll([
      recorder.addLibrary(msw),
      watchWorker(recorder),
      listen(navigator.serviceWorker, 'message', (event: MessageEvent) => msw.onMessage(event)),
      patchMethod(globalThis.Headers?.prototype, 'get', (get) => {
        return function (...args) {
          const value = get.apply(this, args);
          msw.onHeader(this, args[0], value);
          return value;
        };
      }),
    ]);
  },
};
