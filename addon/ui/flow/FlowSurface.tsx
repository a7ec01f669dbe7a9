import { useLayoutEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { Theme } from '../Theme';
import { useStylesheet } from '../use-stylesheet';
import css from './flow-view.css?inline';

/** Docs pages have their own theme, regardless of the system's. We detect a dark theme by its light text. */
function isDark(element: Element): boolean {
  const [red = 0, green = 0, blue = 0] =
    getComputedStyle(element)
      .color.match(/[\d.]+/g)
      ?.map(Number) ?? [];
  return red + green + blue > 3 * 140;
}

/** The box that a flow is drawn in, shielded from the docs page's styles for lists and paragraphs. */
export function FlowSurface({ label, children }: { label: string; children: ReactNode }): ReactElement {
  useStylesheet(css);
  const ref = useRef<HTMLDivElement>(null);
  const [dark, setDark] = useState(false);
  useLayoutEffect(() => setDark(isDark(ref.current!)), []);
  return (
    <div ref={ref}>
      <figure className="atl-flow sb-unstyled" aria-label={label}>
        <Theme mode={dark ? 'dark' : 'light'}>{children}</Theme>
      </figure>
    </div>
  );
}
