import { currentContext } from '../core/causes';
import { answeredXhr } from '../core/failed-results';
import type { RequestWatch } from '../core/library';
import type { Recorder } from '../core/recorder';
import { rewriteXhr } from '../core/rewrite-body';
import { captureStack } from '../core/site';
import { noteBody, startRequest, type LiveRequest } from './live-request';

type Method = (...args: unknown[]) => unknown;
type Ending = 'load' | 'error' | 'abort';

const OUTCOMES = { load: 'answered', error: 'failed', timeout: 'failed', abort: 'aborted' } as const;

/**
 * Records a mocked XMLHttpRequest, for which the platform's own `send` is never called. If its response is to be held,
 * the request is sent only when it is released.
 */
export function watchMockedXhr(recorder: Recorder, xhr: XMLHttpRequest): XMLHttpRequest {
  let opened: { method: string; url: string; isAsync: boolean } | undefined;
  let request: LiveRequest | undefined;
  let watch: RequestWatch | undefined;
  let isKept = false;
  /** The properties that the application sees on a request that ended without being sent. */
  let ended: Record<PropertyKey, unknown> = {};

  function onEvent(event: Event): void {
    if (!request) return;
    recorder.setEventContext(event, request.context);
    const status = (ended.status as number | undefined) ?? xhr.status;
    const isAnswered = ((ended.readyState ?? xhr.readyState) === 4 || event.type === 'load') && status > 0;
    if (request.event.end !== undefined || !(isAnswered || event.type in OUTCOMES)) return;
    if (!('status' in ended)) recorder.observe('network', () => watch?.ended(xhr));
    request.end(isAnswered ? 'answered' : OUTCOMES[event.type as Ending], isAnswered ? status : undefined);
    noteBody(recorder, request.context, xhr.response);
  }

  function endAs(ending: Ending, status = 0, body?: string): void {
    isKept = false;
    ended = { readyState: 4, status, ...answeredXhr(xhr, body) };
    for (const type of ['readystatechange', ending, 'loadend']) xhr.dispatchEvent(new ProgressEvent(type));
  }

  const call = (name: 'open' | 'send' | 'abort', args: unknown[]): unknown => (xhr[name] as Method)(...args);

  const methods: Record<PropertyKey, Method> = {
    open(...args) {
      request?.end('aborted');
      [request, isKept, ended] = [undefined, false, {}];
      opened = { method: String(args[0]), url: String(args[1]), isAsync: args.length < 3 || Boolean(args[2]) };
      return call('open', args);
    },
    abort: () => (isKept ? endAs('abort') : call('abort', [])),
    send: function send(...args) {
      const decision = recorder.observe('network', (run) => {
        // A `fetch` polyfill sends a request that we have already recorded.
        if (!opened || request || currentContext(recorder).owner === 'mock') return undefined;
        const called = captureStack(send);
        const started = (request = startRequest(recorder, run, { transport: 'xhr', ...opened, body: args[0], called }));
        watch = started && recorder.askLibraries((library) => library.request?.(started));
        return opened.isAsync ? started?.intercept() : undefined;
      });
      const [own, context] = [request, watch?.context];
      const go = (): unknown =>
        context ? recorder.contexts.within(context, () => call('send', args)) : call('send', args);
      if (!decision || decision === 'deliver') return go();
      isKept = true;
      own!.markArrived();
      void (decision instanceof Promise ? decision : recorder.natives.sleep().then(() => decision)).then((given) => {
        if (request !== own || !isKept) return;
        isKept = false;
        if (given === 'deliver') go();
        else if (given === 'fail') endAs('error');
        else endAs('load', given.status, given.body);
      });
      return undefined;
    },
  };

  for (const type of ['readystatechange', ...Object.keys(OUTCOMES)]) xhr.addEventListener(type, onEvent);
  return new Proxy(xhr, {
    get(target, key) {
      if (Object.hasOwn(methods, key)) return methods[key];
      if (Object.hasOwn(ended, key)) return ended[key];
      const value: unknown = Reflect.get(target, key);
      return request?.rewrite && (key === 'response' || key === 'responseText')
        ? rewriteXhr(value, request.rewrite)
        : value;
    },
    set(target, key, value: unknown) {
      if (!/^on(readystatechange|load|error)$/.test(String(key)) || typeof value !== 'function')
        return Reflect.set(target, key, value);
      // MSW calls handlers such as `onload` before any listener, so we wrap the handler.
      return Reflect.set(target, key, function (this: unknown, event: Event): unknown {
        onEvent(event);
        return value.call(this, event);
      });
    },
  });
}
