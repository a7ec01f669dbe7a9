import type { Natives } from './api';

const { setTimeout, clearTimeout, fetch, MessageChannel, performance } = globalThis;
const now = performance.now.bind(performance);

// MSW lets a request with these through unseen: the first since 2.6, the second before.
const PASS_MSW = { accept: '*/*, msw/passthrough', 'x-msw-intention': 'bypass' };

export const natives: Natives = {
  setTimeout: (callback, delay) => setTimeout(callback, delay) as unknown as number,
  clearTimeout: (id) => clearTimeout(id),
  sleep: (delay) => new Promise((resolve) => setTimeout(resolve, delay)),
  fetch: (url, init) => fetch(url, { ...init, headers: { ...PASS_MSW, ...init?.headers } }),
  now,
};

/** Resolves in a task of its own, behind whatever React's scheduler has already posted. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
