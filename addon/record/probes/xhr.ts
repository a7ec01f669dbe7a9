import { answeredXhr } from '../core/failed-results';
import { patchConstructor, patchMethod, undoAll } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Decision } from '../core/request';
import { rewriteXhr, type Rewrite } from '../core/rewrite-body';
import { captureStack } from '../core/site';
import { noteBody, startRequest, type LiveRequest } from './live-request';

type Ending = 'load' | 'error' | 'timeout' | 'abort';

const OUTCOMES = { load: 'answered', error: 'failed', timeout: 'failed', abort: 'aborted' } as const;
const EVENT_TYPES = ['readystatechange', 'progress', 'loadend', ...Object.keys(OUTCOMES)];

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

const realReadyState = (xhr: XMLHttpRequest): number => Reflect.get(XMLHttpRequest.prototype, 'readyState', xhr);

/**
 * One use of an XMLHttpRequest. While an interceptor holds the response, it looks unanswered and its events are queued.
 */
class Call {
  request?: LiveRequest;
  private kept?: { event: Event; readyState: number }[];
  private isDiscarded = false;
  private timer?: number;

  constructor(
    private readonly recorder: Recorder,
    private readonly xhr: XMLHttpRequest,
    readonly method: string,
    readonly url: string,
    readonly isAsync: boolean,
    private readonly abortReal: () => void,
  ) {}

  /** Runs before any of the application's listeners. */
  onEvent(event: Event): void {
    const { request, xhr } = this;
    if (!request) return;
    if (this.kept) {
      event.stopImmediatePropagation();
      this.kept.push({ event, readyState: realReadyState(xhr) });
      if (event.type === 'loadend') request.markArrived();
      return;
    }
    this.recorder.setEventContext(event, request.context);
    if (request.rewrite && realReadyState(xhr) === XMLHttpRequest.DONE && xhr.status > 0) this.rewrite(request.rewrite);
    // The application may reuse the object as soon as `readyState` is DONE, which is before `load` fires.
    if (xhr.readyState === XMLHttpRequest.DONE && xhr.status > 0) request.end('answered', xhr.status);
    else if (event.type in OUTCOMES) request.end(OUTCOMES[event.type as Ending]);
    if (event.type === 'readystatechange' && request.event.outcome === 'answered')
      noteBody(this.recorder, request.context, xhr.response);
  }

  delayEvent(decision: Promise<Decision>): void {
    this.kept = [];
    this.disguise({});
    if (this.xhr.timeout > 0)
      this.timer = this.recorder.natives.setTimeout(() => this.endAs('timeout'), this.xhr.timeout);
    void decision.then((given) => {
      if (given === 'deliver') this.replay();
      else if (given === 'fail') this.endAs('error');
      else this.endAs('load', given.status, given.body);
    });
  }

  /** Discards the real response if it is still held, and makes the request end for the application. */
  endAs(ending: Ending, status = 0, body?: string): void {
    if (!this.kept) return;
    this.abortReal();
    this.stopKeeping();
    this.disguise({ readyState: XMLHttpRequest.DONE, status, ...answeredXhr(this.xhr, body) });
    this.dispatch([new Event('readystatechange'), new ProgressEvent(ending), new ProgressEvent('loadend')]);
    if (ending === 'abort') this.undisguise();
  }

  /** Called when `open()` is called again on the same object. */
  discard(): void {
    this.isDiscarded = true;
    this.request?.end('aborted');
    this.stopKeeping();
  }

  stopReplay(): void {
    if (this.xhr.readyState === realReadyState(this.xhr) || this.xhr.readyState === XMLHttpRequest.DONE) return;
    this.kept = [];
    this.isDiscarded = true;
    this.endAs('abort');
  }

  private rewrite(rewrite: Rewrite): void {
    const { xhr } = this;
    const value = rewriteXhr(Reflect.get(XMLHttpRequest.prototype, 'response', xhr), rewrite);
    for (const key of typeof value === 'string' ? ['response', 'responseText'] : ['response'])
      Object.defineProperty(xhr, key, { value, configurable: true });
  }

  private replay(): void {
    const { kept, xhr } = this;
    if (!kept) return;
    this.stopKeeping();
    const showState = (value: number): unknown =>
      Object.defineProperty(xhr, 'readyState', { value, configurable: true });
    for (const { event, readyState } of kept) {
      // A listener may abort the request, or use the object again.
      if (this.isDiscarded) break;
      showState(readyState);
      this.dispatch([event instanceof ProgressEvent ? new ProgressEvent(event.type, event) : new Event(event.type)]);
      this.undisguise();
    }
  }

  private dispatch(events: Event[]): void {
    this.recorder.contexts.within(this.request!.context, () =>
      events.forEach((event) => this.xhr.dispatchEvent(event)),
    );
  }

  private stopKeeping(): void {
    this.kept = undefined;
    this.recorder.natives.clearTimeout(this.timer);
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

export const xhrProbe: Probe = {
  name: 'XMLHttpRequest',
  install(recorder) {
    const calls = new WeakMap<XMLHttpRequest, Call>();
    const { prototype } = XMLHttpRequest;
    const { abort: nativeAbort } = prototype;

    return undoAll([
      patchConstructor<XMLHttpRequest>('XMLHttpRequest', (args, build) => {
        const xhr = build(args);
        for (const type of EVENT_TYPES) xhr.addEventListener(type, (event) => calls.get(xhr)?.onEvent(event), true);
        return xhr;
      }),

      patchMethod(prototype, 'open', (open) => {
        return function (...args) {
          calls.get(this)?.discard();
          calls.set(
            this,
            new Call(recorder, this, String(args[0]), String(args[1]), args.length < 3 || Boolean(args[2]), () =>
              nativeAbort.call(this),
            ),
          );
          open.apply(this, args);
        };
      }),

      patchMethod(prototype, 'abort', (abort) => {
        return function () {
          calls.get(this)?.endAs('abort');
          calls.get(this)?.stopReplay();
          abort.call(this);
        };
      }),

      patchMethod(prototype, 'send', (nativeSend) => {
        return function send(...args) {
          const call = calls.get(this);
          if (!call || call.request || this.readyState !== XMLHttpRequest.OPENED) return nativeSend.apply(this, args);
          const decision = recorder.observe('network', (run) => {
            const { method, url } = call;
            call.request = startRequest(recorder, run, {
              transport: 'xhr',
              method,
              url,
              body: args[0],
              called: captureStack(send),
            });
            return call.isAsync ? call.request?.intercept() : undefined;
          });
          if (decision && decision !== 'deliver') {
            if (!(decision instanceof Promise)) return call.delayEvent(recorder.natives.sleep().then(() => decision));
            call.delayEvent(decision);
            if (call.request!.isKeptFromServer) return;
          }
          try {
            nativeSend.apply(this, args);
          } catch (error) {
            calls.get(this)?.request?.end('failed');
            throw error;
          }
        };
      }),
    ]);
  },
};
