import type { ReactElement, ReactNode } from 'react';
import css from './placeholder.css?inline';
import { useStylesheet } from './use-stylesheet';

/** Explains why a view has nothing to show. */
export function Placeholder({ title, children }: { title: string; children?: ReactNode }): ReactElement {
  useStylesheet(css);
  return (
    <div className="atl-placeholder">
      <strong>{title}</strong>
      {children && <div className="atl-muted">{children}</div>}
    </div>
  );
}
