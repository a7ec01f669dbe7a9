/** The size that the test-runner gives a story, so that a play function meets the layout it was written for. */
const VIEWPORT = 'width: 1280px; height: 720px; border: 0;';

/** The focused element, through frames and shadow roots, in the outermost page that can be reached. */
function focused(): HTMLElement | undefined {
  let page: Window = window;
  while (page.frameElement) page = page.parent;
  let element = page.document.activeElement;
  for (;;) {
    const inner = (element?.shadowRoot ?? (element as HTMLIFrameElement | null)?.contentDocument)?.activeElement;
    if (!inner) return (element as HTMLElement | null) ?? undefined;
    element = inner;
  }
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** A play function takes the focus, and would take the user's next keys with it. */
export async function userStopsTyping(): Promise<void> {
  const typed = () => (focused()?.matches('input, textarea') ? (focused() as HTMLInputElement).value : undefined);
  for (let before; typed() !== undefined && typed() !== before;) {
    before = typed();
    await pause(1000);
  }
}

/** Opens a page that is laid out but not seen. `close` removes it and gives back the focus, if it took that. */
export function openHiddenFrame(url: string): { frame: HTMLIFrameElement; close(): void } {
  // A preview sends its channel's messages to its parent, and keeps the instrumenter's state there. A blank frame in
  // between takes both. Being fixed, it also stops `focus()` and `scrollIntoView()` from scrolling the docs page.
  const buffer = document.createElement('iframe');
  buffer.style.cssText = `${VIEWPORT} position: fixed; top: 0; left: 0; z-index: -1; opacity: 0; pointer-events: none;`;
  buffer.tabIndex = -1;
  buffer.title = 'A story that runs for a flow';
  buffer.setAttribute('aria-hidden', 'true');
  document.body.append(buffer);

  const frame = document.createElement('iframe');
  frame.style.cssText = `${VIEWPORT} position: fixed; top: 0; left: 0;`;
  // No dialogs, pop-ups or downloads for someone who only reads.
  frame.setAttribute('sandbox', 'allow-scripts allow-same-origin allow-forms');
  frame.src = url;
  buffer.contentDocument!.documentElement.append(frame);

  let theirs = focused();
  const watch = setInterval(() => {
    if (document.activeElement !== buffer) theirs = focused();
  }, 50);

  return {
    frame,
    close() {
      clearInterval(watch);
      const taken = document.activeElement === buffer;
      buffer.remove();
      if (!taken) return;
      theirs?.ownerDocument.defaultView?.focus();
      theirs?.focus({ preventScroll: true });
    },
  };
}

/** Returns the function that takes web storage back to how it is now. Storybook's own settings are left alone. */
export function rememberStorage(): () => void {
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
