import type { Ruling } from '../api';
import { MAX_BODY } from '../limits';
import { natives } from '../natives';
import { patchMethod } from '../patch';
import { observe } from '../recording';
import { scopes, TOOLING } from '../scope';
import { captureStack } from '../site';
import { carryScope } from './browser-promises';
import { digestOf } from './digest';
import { startExchange, type LiveExchange } from './exchange';

/** A `Request` gives its body up only as a stream, so this reads a clone, and only one that says it is text. */
async function readClone(request: Request, exchange: LiveExchange): Promise<void> {
  if (request.bodyUsed || !/json|text|urlencoded/.test(request.headers.get('content-type') ?? '')) return;
  const reader = request.clone().body?.getReader();
  const decoder = new TextDecoder();
  let text = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    text += decoder.decode(chunk.value, { stream: true });
    if (text.length > MAX_BODY) return void reader?.cancel();
  }
  exchange.body = text;
  exchange.change({ digest: digestOf(text) });
}

function deliver(
  exchange: LiveExchange,
  ruling: Ruling | Promise<Ruling>,
  send: () => Promise<Response>,
  signal?: AbortSignal | null,
): Promise<Response> {
  const fabricate = async (given: Exclude<Ruling, 'deliver'>): Promise<Response> => {
    if (given === 'fail') throw new TypeError('Failed to fetch');
    return new Response(null, { status: given.status });
  };
  let answer: Promise<Response>;
  if (ruling === 'deliver') {
    answer = send();
  } else {
    const real = ruling instanceof Promise ? send() : undefined;
    void real?.then(exchange.markArrived, exchange.markArrived);
    // Even a refusal takes a task, as it does from a real network.
    const decided = ruling instanceof Promise ? ruling : natives.sleep().then(() => ruling);
    answer = new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort, { once: true });
      void decided.then((given) => (given === 'deliver' ? real! : fabricate(given))).then(resolve, reject);
      void exchange.ended.then(() => signal?.removeEventListener('abort', abort));
    });
  }
  return new Promise((resolve, reject) => {
    answer.then(
      (response) => {
        exchange.end('answered', response.status);
        scopes.within(exchange.scope, () => resolve(response));
      },
      (error: unknown) => {
        exchange.end(signal?.aborted ? 'aborted' : 'failed');
        scopes.within(exchange.scope, () => reject(error));
      },
    );
  });
}

export function installFetchProbe(): void {
  patchMethod(window, 'fetch', (nativeFetch) => {
    return function fetch(...args) {
      const [input, init] = args;
      const send = (): Promise<Response> => nativeFetch.apply(window, args);
      const request = input instanceof Request ? input : undefined;
      const started = observe('network', (run) => {
        const exchange = startExchange(run, {
          transport: 'fetch',
          method: String(init?.method ?? request?.method ?? 'GET'),
          url: request?.url ?? String(input),
          body: init?.body,
          called: captureStack(fetch),
        });
        if (exchange && request && init?.body === undefined) {
          scopes.during(TOOLING, () => readClone(request, exchange).catch(() => {}));
        }
        return exchange && { exchange, ruling: exchange.askGates() };
      });
      if (!started) return carryScope(send());
      return deliver(started.exchange, started.ruling, send, init?.signal ?? request?.signal);
    };
  });
}
