import { focused, isField, onReaderInput, passKeyOn, readerIsIdle } from './reader';

/** The viewport size that the test-runner uses, so that a play function gets the layout that it was written for. */
const VIEWPORT = 'width: 1280px; height: 720px; border: 0;';

/**
 * Opens an invisible page that still has a layout. Aborting `life` removes the page, and restores the focus if the page
 * took it. We abort when the user needs the focus, since the story would lose the focus or receive the user's keys.
 */
function openHiddenFrame(url: string, life: AbortController): HTMLIFrameElement {
  const hasFocus = (): boolean => document.activeElement === buffer;
  onReaderInput(({ type, target }) => {
    // A key press outside the frame shows that the story has not taken the focus yet.
    if (type === 'keydown' || hasFocus() || isField(target as Element)) life.abort();
  }, life.signal);

  // A preview sends its channel's messages to its parent, and keeps the instrumenter's state there. A blank frame in
  // between absorbs both. Its fixed position also stops `focus()` and `scrollIntoView()` from scrolling the docs page.
  const buffer = document.createElement('iframe');
  buffer.style.cssText = `${VIEWPORT} position: fixed; top: 0; left: 0; z-index: -1; opacity: 0; pointer-events: none;`;
  buffer.tabIndex = -1;
  buffer.title = 'A story that runs for a flow';
  buffer.setAttribute('aria-hidden', 'true');
  document.body.append(buffer);

  const frame = document.createElement('iframe');
  frame.style.cssText = `${VIEWPORT} position: fixed; top: 0; left: 0;`;
  // Block dialogs, pop-ups and downloads, since the user is only reading the page.
  frame.setAttribute('sandbox', 'allow-scripts allow-same-origin allow-forms');
  frame.src = url;
  buffer.contentDocument!.documentElement.append(frame);

  let theirs = focused();
  function takeKey(event: KeyboardEvent): void {
    if (!event.isTrusted) return;
    event.stopImmediatePropagation();
    event.preventDefault();
    life.abort();
    if (theirs) passKeyOn(event, theirs);
  }
  const watch = setInterval(() => {
    if (!hasFocus()) theirs = focused();
    // The frame gets a new window with each page that it loads.
    frame.contentDocument?.defaultView?.addEventListener('keydown', takeKey, true);
  }, 20);

  life.signal.addEventListener('abort', () => {
    clearInterval(watch);
    const isTaken = hasFocus();
    buffer.remove();
    if (!isTaken) return;
    theirs?.ownerDocument.defaultView?.focus();
    theirs?.focus({ preventScroll: true });
  });
  return frame;
}

/** Returns a function that restores web storage to its current state. Storybook's own settings are left alone. */
function rememberStorage(): () => void {
  const keysOf = (storage: Storage) => Object.keys(storage).filter((key) => !key.startsWith('@storybook'));
  const saved = [localStorage, sessionStorage].map((storage) => ({
    storage,
    items: new Map(keysOf(storage).map((key) => [key, storage.getItem(key) ?? ''])),
  }));
  return () => {
    for (const { storage, items } of saved) {
      for (const key of keysOf(storage)) if (!items.has(key)) storage.removeItem(key);
      for (const [key, value] of items) storage.setItem(key, value);
    }
  };
}

/**
 * Calls `read` with a hidden frame on this URL, and restores web storage afterwards. If the user's input disturbs the
 * run, its result is unreliable, so it restarts once the user pauses. `read` must reject soon after its signal aborts.
 */
export async function withHiddenFrame<Result>(
  url: string,
  signal: AbortSignal,
  read: (frame: HTMLIFrameElement, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  for (let wasDisturbed = false; ; wasDisturbed = true) {
    await readerIsIdle(wasDisturbed, signal);
    signal.throwIfAborted();
    const restoreStorage = rememberStorage();
    const life = new AbortController();
    try {
      const result = await read(openHiddenFrame(url, life), AbortSignal.any([signal, life.signal]));
      if (!life.signal.aborted) return result;
    } catch (error) {
      if (!life.signal.aborted) throw error;
    } finally {
      life.abort();
      restoreStorage();
    }
  }
}
