import type { Ruling } from '../api';
import { natives } from '../natives';
import { patchConstructor, patchMethod } from '../patch';
import { observe } from '../recording';
import { scopes } from '../scope';
import { captureStack } from '../site';
import { startExchange, type LiveExchange } from './exchange';
import { eventScopes } from './inputs';

type Ending = 'load' | 'error' | 'timeout' | 'abort';

const OUTCOMES = { load: 'answered', error: 'failed', timeout: 'failed', abort: 'aborted' } as const;
const EVENT_TYPES = ['readystatechange', 'progress', 'loadend', ...Object.keys(OUTCOMES)];
const { abort: nativeAbort } = XMLHttpRequest.prototype;

const unanswered = (xhr: XMLHttpRequest): Record<string, unknown> => ({
  readyState: XMLHttpRequest.OPENED,
  status: 0,
  statusText: '',
  response: /^(text)?$/.test(xhr.responseType) ? '' : null,
  responseText: '',
  responseURL: '',
  getResponseHeader: () => null,
  getAllResponseHeaders: () => '',
});

/** One use of an XMLHttpRequest. While a gate keeps its answer back, it looks unanswered and its events wait here. */
class Call {
  exchange?: LiveExchange;
  private kept?: Event[];
  private timer?: number;

  constructor(
    private readonly xhr: XMLHttpRequest,
    readonly method: string,
    readonly url: string,
    readonly isAsync: boolean,
  ) {}

  /** Runs before any listener of the application's. */
  onEvent(event: Event): void {
    const { exchange, xhr } = this;
    if (!exchange) return;
    if (this.kept) {
      event.stopImmediatePropagation();
      this.kept.push(event);
      if (event.type === 'loadend') exchange.markArrived();
      return;
    }
    eventScopes.set(event, exchange.scope);
    // The application may reuse the object as soon as it sees it done, before `load` fires.
    if (xhr.readyState === XMLHttpRequest.DONE && xhr.status > 0) exchange.end('answered', xhr.status);
    else if (event.type in OUTCOMES) exchange.end(OUTCOMES[event.type as Ending]);
  }

  keepBack(ruling: Promise<Ruling>): void {
    this.kept = [];
    this.disguise({});
    if (this.xhr.timeout > 0) this.timer = natives.setTimeout(() => this.endAs('timeout'), this.xhr.timeout);
    void ruling.then((given) => {
      if (given === 'deliver') this.replay();
      else if (given === 'fail') this.endAs('error');
      else this.endAs('load', given.status);
    });
  }

  /** Drops the real answer, if it is still kept back, and ends the request in the application's eyes. */
  endAs(ending: Ending, status = 0): void {
    if (!this.kept) return;
    nativeAbort.call(this.xhr);
    this.stopKeeping();
    this.disguise({ readyState: XMLHttpRequest.DONE, status });
    this.dispatch([new Event('readystatechange'), new ProgressEvent(ending), new ProgressEvent('loadend')]);
    if (ending === 'abort') this.undisguise();
  }

  /** The object is opened anew. */
  discard(): void {
    this.exchange?.end('aborted');
    this.stopKeeping();
  }

  private replay(): void {
    const { kept } = this;
    if (!kept) return;
    this.stopKeeping();
    // `readyState` is the present one, so of its changes only the last can be told truly.
    const lastChange = kept.findLast(({ type }) => type === 'readystatechange');
    const copy = (event: Event): Event =>
      event instanceof ProgressEvent ? new ProgressEvent(event.type, event) : new Event(event.type);
    this.dispatch(kept.filter((event) => event.type !== 'readystatechange' || event === lastChange).map(copy));
  }

  private dispatch(events: Event[]): void {
    scopes.within(this.exchange!.scope, () => events.forEach((event) => this.xhr.dispatchEvent(event)));
  }

  private stopKeeping(): void {
    this.kept = undefined;
    natives.clearTimeout(this.timer);
    this.undisguise();
  }

  private disguise(fields: Record<string, unknown>): void {
    for (const [key, value] of Object.entries({ ...unanswered(this.xhr), ...fields })) {
      Object.defineProperty(this.xhr, key, { value, configurable: true });
    }
  }

  private undisguise(): void {
    for (const key of Object.keys(unanswered(this.xhr))) {
      if (Object.getOwnPropertyDescriptor(this.xhr, key)?.writable === false) Reflect.deleteProperty(this.xhr, key);
    }
  }
}

export function installXhrProbe(): void {
  const calls = new WeakMap<XMLHttpRequest, Call>();
  const { prototype } = XMLHttpRequest;

  patchConstructor<XMLHttpRequest>('XMLHttpRequest', (args, build) => {
    const xhr = build(args);
    for (const type of EVENT_TYPES) xhr.addEventListener(type, (event) => calls.get(xhr)?.onEvent(event), true);
    return xhr;
  });

  patchMethod(prototype, 'open', (open) => {
    return function (...args) {
      calls.get(this)?.discard();
      calls.set(this, new Call(this, String(args[0]), String(args[1]), args.length < 3 || Boolean(args[2])));
      open.apply(this, args);
    };
  });

  patchMethod(prototype, 'abort', (abort) => {
    return function () {
      calls.get(this)?.endAs('abort');
      abort.call(this);
    };
  });

  patchMethod(prototype, 'send', (nativeSend) => {
    return function send(...args) {
      const call = calls.get(this);
      if (!call || call.exchange || this.readyState !== XMLHttpRequest.OPENED) return nativeSend.apply(this, args);
      const ruling = observe('network', (run) => {
        const { method, url } = call;
        call.exchange = startExchange(run, {
          transport: 'xhr',
          method,
          url,
          body: args[0],
          called: captureStack(send),
        });
        return call.isAsync ? call.exchange?.askGates() : undefined;
      });
      if (ruling && ruling !== 'deliver') {
        if (!(ruling instanceof Promise)) return call.keepBack(natives.sleep().then(() => ruling));
        call.keepBack(ruling);
      }
      try {
        nativeSend.apply(this, args);
      } catch (error) {
        calls.get(this)?.exchange?.end('failed');
        throw error;
      }
    };
  });
}
