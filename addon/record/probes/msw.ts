import { patchMethod } from '../patch';
import { observe } from '../recording';
import { unclaimed } from './open-requests';
import { eventScopes } from './inputs';

// MSW's service worker asks the page about each request, and the handlers answer through the message's port.
// Watching that talk needs no import of MSW and no access to the user's worker object.

interface WorkerMessage {
  type?: unknown;
  payload?: { method?: string; url?: string };
}

let handling = 0;
/** Unhandled and passed-through requests get the same answer. Only this header, which MSW reads first, differs. */
let deliberate = 0;

export const isMswAtWork = (): boolean => handling > 0;

function onRequest(
  event: MessageEvent,
  { method, url }: NonNullable<WorkerMessage['payload']>,
  port: MessagePort,
): void {
  const exchange = [...unclaimed].find((sent) => sent.method === method && sent.url === url?.replace(/#.*/s, ''));
  if (exchange) unclaimed.delete(exchange);
  eventScopes.set(event, {
    owner: 'msw',
    onDelay(delay) {
      observe('MSW', (run) => exchange && (exchange.work.due = run.now() + delay));
    },
  });
  handling++;
  patchMethod(port, 'postMessage', (post) => {
    return function (...args) {
      const { type } = (args[0] ?? {}) as WorkerMessage;
      handling--;
      if (exchange) exchange.work.due = undefined;
      if (type === 'MOCK_RESPONSE') exchange?.change({ msw: 'handled' });
      if (type === 'PASSTHROUGH') exchange?.change({ msw: deliberate > 0 ? 'passthrough' : 'unhandled' });
      if (type === 'PASSTHROUGH' && deliberate > 0) deliberate--;
      post.apply(this, args);
    };
  });
}

export function installMswProbe(): void {
  navigator.serviceWorker?.addEventListener('message', (event) => {
    const { type, payload } = (event.data ?? {}) as WorkerMessage;
    const [port] = event.ports;
    if (type === 'REQUEST' && payload && port) onRequest(event, payload, port);
    else if (
      /^(RESPONSE|REQUEST_ERROR|MOCKING_ENABLED|KEEPALIVE_RESPONSE|INTEGRITY_CHECK_RESPONSE)$/.test(String(type))
    ) {
      eventScopes.set(event, { owner: 'msw' });
    }
  });

  const counted = new WeakSet<Headers>();
  patchMethod(Headers.prototype, 'get', (get) => {
    return function (...args) {
      const value = get.apply(this, args);
      if (value === 'passthrough' && args[0] === 'x-msw-intention' && !counted.has(this)) {
        counted.add(this);
        deliberate++;
      }
      return value;
    };
  });
}
