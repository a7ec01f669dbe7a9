import { useLayoutEffect, type RefObject } from 'react';

/** Focuses the element in `holder` that handles keyboard input, or else `holder` itself. */
export function focusView(holder: HTMLElement): void {
  (holder.querySelector<HTMLElement>('.atl-trace, .atl-compare') ?? holder).focus({ preventScroll: true });
}

/** Focuses the view if a render removed its focused element, so that its keyboard shortcuts keep working. */
export function useKeptFocus(view: RefObject<HTMLElement | null>): void {
  const before = document.activeElement;
  // A snapshot over the canvas is part of the view, although it is elsewhere in the DOM.
  const wasInside = view.current?.contains(before) || before?.closest('.atl-stage[data-over]');
  useLayoutEffect(() => {
    if (wasInside && !before!.isConnected && document.activeElement === document.body) focusView(view.current!);
  });
}
