import { TOOLING } from '../core/context';
import { errorResponse, networkError } from '../core/failed-results';
import { followPromise } from '../core/follow-promise';
import { isPromise } from '../core/is-promise';
import type { RequestWatch } from '../core/library';
import { MAX_BODY } from '../core/limits';
import { patchMethod } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Decision } from '../core/request';
import { rewriteResult } from '../core/rewrite-body';
import { captureStack } from '../core/site';
import { hashBody } from './body-hash';
import { carryContext } from './browser-promises';
import { operationOf } from './graphql';
import { startRequest, type LiveRequest } from './live-request';

/** A `Request` exposes its body only as a stream, so we read a clone, and only if its content type is text. */
async function readClone(given: Request, request: LiveRequest): Promise<void> {
  if (given.bodyUsed || !/json|text|urlencoded/.test(given.headers.get('content-type') ?? '')) return;
  const reader = given.clone().body?.getReader();
  const decoder = new TextDecoder();
  let text = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    text += decoder.decode(chunk.value, { stream: true });
    if (text.length > MAX_BODY) return void reader?.cancel();
  }
  request.body = text;
  request.change({ digest: hashBody(text), operation: operationOf(new URL(request.url), text) });
}

/** Marks the request as unused until code subscribes to more than its failure. Returns what to call on a subscription. */
function watchUse(
  { contexts }: Recorder,
  { event }: LiveRequest,
  promise: Promise<Response>,
): (() => void) | undefined {
  // A browser waits for the response after the test, and so sees what comes of it.
  if (!contexts.promises || !isPromise(promise) || !Object.isExtensible(promise)) return undefined;
  let isCatching = false;
  function onlyCatch(this: Promise<Response>, handler: () => unknown): Promise<unknown> {
    isCatching = true;
    const caught = Promise.prototype.catch.call(this, handler);
    isCatching = false;
    const own = caught.constructor;
    return Object.defineProperty(caught, 'constructor', { configurable: true, get: () => (markUsed(), own) });
  }
  const markUsed = (): void => void (isCatching || delete event.unused);
  event.unused = true;
  Object.defineProperty(promise, 'catch', { configurable: true, writable: true, value: onlyCatch });
  return markUsed;
}

function deliver(
  recorder: Recorder,
  request: LiveRequest,
  decision: Decision | Promise<Decision>,
  send: () => Promise<Response>,
  signal: AbortSignal | null | undefined,
  watch: RequestWatch | undefined,
): Promise<Response> {
  const fabricate = async (given: Exclude<Decision, 'deliver'>): Promise<Response> => {
    if (given === 'fail') throw networkError();
    return errorResponse(given);
  };
  let outcome: Promise<Response>;
  if (decision === 'deliver') {
    outcome = send();
  } else {
    const real = decision instanceof Promise && !request.isKeptFromServer ? send() : undefined;
    void real?.then(request.markArrived, request.markArrived);
    // Even an immediate failure takes one task, as it would on a real network.
    const decided = decision instanceof Promise ? decision : recorder.natives.sleep().then(() => decision);
    outcome = new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort, { once: true });
      void decided.then((given) => (given === 'deliver' ? real! : fabricate(given))).then(resolve, reject);
      void request.ended.then(() => signal?.removeEventListener('abort', abort));
    });
  }
  if (request.rewrite && isPromise(outcome))
    outcome = outcome.then((response) => rewriteResult(response, request.rewrite!));
  return followPromise(recorder, outcome, request.context, {
    onAwait: watchUse(recorder, request, outcome),
    onSettled(isAnswered, response) {
      if (decision === 'deliver' || decision instanceof Promise) watch?.ended(response);
      if (isAnswered) request.end('answered', (response as Response | undefined)?.status);
      else request.end(signal?.aborted ? 'aborted' : 'failed');
    },
  });
}

/** Calls a `fetch` function, and records the request. `entryPoint` is the function that the application called. */
export function recordFetch(
  recorder: Recorder,
  [input, init]: Parameters<typeof fetch>,
  send: () => Promise<Response>,
  entryPoint: (...args: never[]) => unknown,
): Promise<Response> {
  const given = typeof Request === 'function' && input instanceof Request ? input : undefined;
  const started = recorder.observe('network', (run) => {
    const request = startRequest(recorder, run, {
      transport: 'fetch',
      method: String(init?.method ?? given?.method ?? 'GET'),
      url: given?.url ?? String(input),
      body: init?.body,
      called: captureStack(entryPoint),
    });
    if (!request) return undefined;
    if (given && init?.body === undefined)
      recorder.contexts.during(TOOLING, () => readClone(given, request).catch(() => {}));
    const watch = recorder.askLibraries((library) => library.request?.(request));
    return { request, watch, decision: request.intercept() };
  });
  if (!started) return carryContext(recorder, send());
  const { request, watch, decision } = started;
  const sendWatched = watch ? () => recorder.contexts.within(watch.context, send) : send;
  return deliver(recorder, request, decision, sendWatched, init?.signal ?? given?.signal, watch);
}

export const fetchProbe: Probe = {
  name: 'fetch',
  install: (recorder) =>
    patchMethod(window, 'fetch', (nativeFetch) => {
      return function fetch(...args) {
        return recordFetch(recorder, args, () => nativeFetch.apply(this, args), fetch);
      };
    }),
};
