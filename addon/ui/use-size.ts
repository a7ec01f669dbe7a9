import { useLayoutEffect, useState, type RefObject } from 'react';

/** An element's inner size. It updates a frame after a resize, or at once after a render in which `cause` changed. */
export function useSize(ref: RefObject<HTMLElement | null>, cause?: unknown): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = () => {
      const { clientWidth: width, clientHeight: height } = element;
      setSize((known) => (known.width === width && known.height === height ? known : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [ref, cause]);
  return size;
}
