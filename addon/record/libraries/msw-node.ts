// `setupServer` replaces `fetch` and `XMLHttpRequest`, and calls the earlier ones for what it does not answer.
import type { Library, RequestWatch } from '../core/library';
import { patchMethod, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { AppRequest } from '../core/request';
import { REFUSAL } from './msw';

/** Each of its interceptors is a global while it runs. */
const isListening = (): boolean =>
  Object.getOwnPropertySymbols(globalThis).some(
    (key) => /^(fetch|xhr)(-interceptor)?$/.test(key.description ?? '') && Reflect.get(globalThis, key),
  );

function textOf(outcome: unknown): string {
  const { message, cause, statusText, responseType, responseText } = (outcome ?? {}) as Record<string, unknown>;
  if (typeof message === 'string') return message + textOf(cause);
  return statusText === 'Unhandled Exception' && !responseType ? String(responseText) : '';
}

class MswNode implements Library {
  /** The requests whose handler has asked for the real server, by the context of their handlers. */
  private readonly deliberate = new WeakSet<object>();
  private readonly watchedHeaders = new WeakSet<object>();
  readonly undos: Undo[] = [];

  constructor(private readonly recorder: Recorder) {}

  readonly timer: Library['timer'] = ({ context, delay }) => void context.onDelay?.(delay);

  request(request: AppRequest): RequestWatch {
    const { recorder } = this;
    const isMocked = isListening();
    if (isMocked) this.watchHeaders();
    let hasLeft = false;
    const onSend = (method: string, url: string): void => {
      if (!isMocked || method.toUpperCase() !== request.method) return;
      if (URL.canParse(url, document.baseURI) && new URL(url, document.baseURI).href !== request.url) return;
      hasLeft = true;
      request.change({ msw: this.deliberate.has(onSend) ? 'passthrough' : 'unhandled' });
    };
    return {
      context: {
        owner: 'mock',
        onSend,
        onDelay: (delay) => recorder.observe('MSW', (run) => (request.work.due = run.now() + delay)),
      },
      ended(outcome) {
        if (isMocked && !hasLeft) request.change({ msw: REFUSAL.test(textOf(outcome)) ? 'unhandled' : 'handled' });
      },
    };
  }

  /** Only a header, which MSW reads first, tells `passthrough()` from no handler. Jest's `Headers` is a polyfill. */
  private watchHeaders(): void {
    const prototype = globalThis.Headers?.prototype;
    if (!prototype || this.watchedHeaders.has(prototype)) return;
    this.watchedHeaders.add(prototype);
    const { recorder, deliberate } = this;
    const undo = patchMethod(prototype, 'get', (get) => {
      return function (...args) {
        const value = get.apply(this, args);
        const onSend = value === 'passthrough' && args[0] === 'x-msw-intention' && recorder.contexts.get()?.onSend;
        if (onSend) deliberate.add(onSend);
        return value;
      };
    });
    this.undos.push(undo);
  }
}

export const mswNodeProbe: Probe = {
  name: 'MSW',
  install(recorder) {
    const msw = new MswNode(recorder);
    msw.undos.push(recorder.addLibrary(msw));
    return undoAll(msw.undos);
  },
};
