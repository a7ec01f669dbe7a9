import type { Library } from '../core/library';
import { listen, patchMethod, undoAll, type Undo } from '../core/patch';
import type { Recorder } from '../core/recorder';
import type { AppRequest } from '../core/request';

// MSW can report that it has started while its worker does not intercept the page's requests.

/** What `worker.stop()` sends, by MSW's version. */
const STOP = /^(MOCK_DEACTIVATE|CLIENT_CLOSED?)$/;

/**
 * MSW's worker unregisters itself when its last page unloads. If the manager replaces that page, the worker stays
 * alive, so the preview registers a worker that is already active. A worker claims pages only as it activates. MSW
 * reloads a page that its worker does not control, but checks only before it registers. This function checks again
 * afterwards.
 */
async function reloadIfUncontrolled(worker: unknown): Promise<void> {
  const { serviceWorker } = navigator;
  // A reload would make a test runner lose its page.
  if (serviceWorker.controller || window.parent === window || '__vitest_browser__' in globalThis) return;
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (load?.type === 'reload') return;
  const isInScope = (await serviceWorker.getRegistration())?.active === worker;
  if (isInScope && !serviceWorker.controller) location.reload();
}

/** Marks the requests that bypass MSW although it has been started, and reloads the page where that helps. */
export function watchWorker(recorder: Recorder): Undo {
  /** The requests that were in flight when MSW started. Undefined while MSW is off. */
  let earlier: WeakSet<AppRequest> | undefined;

  const unclaimed: Library['unclaimed'] = (request, outcome) => {
    if (!earlier || earlier.has(request) || !/^https?:/.test(request.url)) return;
    // The browser can reject a request before any worker sees it, and a story can answer a request that it holds.
    const wasSent = outcome === 'answered' && !request.event.held;
    if (wasSent || !navigator.serviceWorker.controller) request.change({ missedMsw: true });
  };

  // MSW 2 deactivates on `beforeunload`, even if the page then stays, as after a click on a download link. That does
  // not count as the user stopping it.
  let isUnloading = false;
  let stopListening: Undo | undefined;
  function onUnload(): void {
    isUnloading = true;
    recorder.natives.setTimeout(() => (isUnloading = false));
  }

  return undoAll([
    recorder.addLibrary({ unclaimed }),
    listen(navigator.serviceWorker, 'message', ({ data, source }: MessageEvent<{ type?: unknown } | null>) => {
      if (data?.type !== 'MOCKING_ENABLED') return;
      earlier = new WeakSet(recorder.openRequests.unclaimed);
      stopListening ??= recorder.natives.listen(window, 'beforeunload', onUnload);
      reloadIfUncontrolled(source).catch(() => {});
    }),
    patchMethod(globalThis.ServiceWorker?.prototype, 'postMessage', (post) => {
      return function (...args) {
        const [message] = args as unknown[];
        if (typeof message === 'string' && STOP.test(message) && !isUnloading) earlier = undefined;
        return post.apply(this, args);
      };
    }),
    () => stopListening?.(),
  ]);
}
