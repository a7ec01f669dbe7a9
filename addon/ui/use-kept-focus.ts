import { useLayoutEffect, type RefObject } from 'react';

/** Focuses the element in `holder` that handles keyboard input, or else `holder` itself. */
export function focusView(holder: HTMLElement): void {
  (holder.querySelector<HTMLElement>('.atl-trace, .atl-compare') ?? holder).focus({ preventScroll: true });
}

/** Gives a view the focus when a render has removed the element in it that had it, so that its keys go on working. */
export function useKeptFocus(view: RefObject<HTMLElement | null>): void {
  const before = document.activeElement;
  // A snapshot over the canvas is part of the view, though not in the DOM.
  const wasInside = view.current?.contains(before) || before?.closest('.atl-stage[data-over]');
  useLayoutEffect(() => {
    if (wasInside && !before!.isConnected && document.activeElement === document.body) focusView(view.current!);
  });
}
