// @vitest-environment jsdom
import { afterEach, expect, test, vi } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { fetchProbe } from '../probes/fetch';
import { mswProbe } from './msw';

// The real worker is in tests/catalogue/msw-worker.spec.ts. This one never asks the page about a request.

class ServiceWorker {
  postMessage() {}
}

afterEach(() => vi.unstubAllGlobals());

function page({ isControlled = true, answer = async () => new Response() } = {}) {
  const worker = new ServiceWorker();
  const serviceWorker = Object.assign(new EventTarget(), { controller: isControlled ? worker : null });
  vi.stubGlobal('navigator', { serviceWorker });
  vi.stubGlobal('ServiceWorker', ServiceWorker);
  // Vitest's `window` is Node's global object, which is no event target.
  vi.stubGlobal('window', Object.assign(globalThis.jsdom.window, { fetch: answer }));
  const { events, inApp } = recording(mswProbe, fetchProbe);
  return {
    worker,
    start: () => serviceWorker.dispatchEvent(new MessageEvent('message', { data: { type: 'MOCKING_ENABLED' } })),
    async isMissed(url = '/api/user') {
      await inApp(() => window.fetch(url)).catch(() => {});
      expect(events('request').at(-1)).toMatchObject({ url, end: expect.any(Number) });
      return events('request').at(-1).missedMsw === true;
    },
  };
}

test('a request is missed only between the start of MSW and its stop', async () => {
  const { worker, start, isMissed } = page();
  expect(await isMissed()).toBe(false);
  const underWay = isMissed();
  start();
  expect(await underWay).toBe(false);
  expect(await isMissed()).toBe(true);
  expect(await isMissed('data:,text')).toBe(false);
  worker.postMessage('CLIENT_CLOSED');
  expect(await isMissed()).toBe(false);
});

test('signing off before an unload is no stop', async () => {
  const { worker, start, isMissed } = page();
  start();
  window.dispatchEvent(new Event('beforeunload'));
  worker.postMessage('CLIENT_CLOSED');
  expect(await isMissed()).toBe(true);
});

test.each([true, false])(
  'a request that fails is missed only if no worker controls the page (%s)',
  async (isControlled) => {
    const { start, isMissed } = page({ isControlled, answer: () => Promise.reject(new TypeError('Failed to fetch')) });
    start();
    expect(await isMissed()).toBe(!isControlled);
  },
);
