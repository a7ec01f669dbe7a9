import { useLayoutEffect, type RefObject } from 'react';

/** Gives a view the focus when a render has removed the element in it that had it, so that its keys go on working. */
export function useKeptFocus(view: RefObject<HTMLElement | null>): void {
  const before = document.activeElement;
  const wasInside = view.current?.contains(before) ?? false;
  useLayoutEffect(() => {
    if (wasInside && !before!.isConnected && document.activeElement === document.body)
      view.current!.focus({ preventScroll: true });
  });
}
