// A browser tab has only one focus. A story in a hidden frame can take it, and would then get the user's keys.

/** How long after the last key press we assume that the user is still typing in the focused field. */
const TYPING_PAUSE = 2_000;

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function outermostPage(): Window {
  let page: Window = window;
  while (page.frameElement) page = page.parent;
  return page;
}

/** The focused element, through frames and shadow roots, in the outermost page that can be reached. */
export function focused(): HTMLElement | undefined {
  let element = outermostPage().document.activeElement;
  for (;;) {
    const inner = (element?.shadowRoot ?? (element as HTMLIFrameElement | null)?.contentDocument)?.activeElement;
    if (!inner) return (element as HTMLElement | null) ?? undefined;
    element = inner;
  }
}

export const isField = (element: Element | undefined): boolean => element?.matches(':read-write') ?? false;

function pagesIn(page: Window): Window[] {
  const frames = [...page.document.querySelectorAll('iframe')];
  return [
    page,
    ...frames.flatMap(({ contentDocument: inner }) => (inner?.defaultView ? pagesIn(inner.defaultView) : [])),
  ];
}

/** Calls `listener` on each real key press or click, in the pages that are open now. */
export function onReaderInput(listener: (event: Event) => void, signal: AbortSignal): void {
  for (const page of pagesIn(outermostPage()))
    for (const type of ['keydown', 'pointerdown'])
      page.addEventListener(type, (event) => event.isTrusted && listener(event), { capture: true, signal });
}

/** Resolves when the user is not typing. `isBusy` means that they have just pressed a key or clicked. */
export async function readerIsIdle(isBusy: boolean, signal: AbortSignal): Promise<void> {
  const listening = new AbortController();
  onReaderInput(() => (isBusy = true), listening.signal);
  isBusy ||= isField(focused());
  while (isBusy && !signal.aborted) {
    isBusy = false;
    await pause(isField(focused()) ? TYPING_PAUSE : TYPING_PAUSE / 4);
  }
  listening.abort();
}

/** Replays a key press that went to another frame on its intended element, which must have the focus again. */
export function passKeyOn(event: KeyboardEvent, element: HTMLElement): void {
  const page = element.ownerDocument;
  const isOpen = element.dispatchEvent(new page.defaultView!.KeyboardEvent('keydown', event));
  if (!isOpen || !isField(element) || event.ctrlKey || event.metaKey) return;
  // Only `execCommand` edits a field as typing does, with the same events and undo history.
  if (event.key === 'Backspace') page.execCommand('delete');
  else if ([...event.key].length === 1) page.execCommand('insertText', false, event.key);
}
