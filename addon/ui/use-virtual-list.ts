import { defaultRangeExtractor, useVirtualizer, type Range, type Virtualizer } from '@tanstack/react-virtual';
import { useCallback, type RefObject } from 'react';

/** In pixels. It must equal the height of a row in `event-list.css` and `compare-view.css`. */
export const ROW_HEIGHT = 24;

interface Options {
  scroller: RefObject<HTMLDivElement | null>;
  count: number;
  /** The size of each item, in pixels. */
  size: number;
  /** The focused item. It stays rendered when it scrolls out of view, or the focus would be lost. */
  focused: number | undefined;
  horizontal?: boolean;
}

/** A virtualized list. The rendered items may not be adjacent, so position each at its own `start`. */
export function useVirtualList({
  scroller,
  count,
  size,
  focused,
  horizontal,
}: Options): Virtualizer<HTMLDivElement, Element> {
  const rangeExtractor = useCallback(
    (range: Range) => {
      const kept = focused !== undefined && focused < range.count ? [focused] : [];
      return [...new Set([...defaultRangeExtractor(range), ...kept])].sort((a, b) => a - b);
    },
    [focused],
  );
  return useVirtualizer({
    horizontal,
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => size,
    overscan: horizontal ? 1 : 4,
    rangeExtractor,
    useFlushSync: false,
  });
}
