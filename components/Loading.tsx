import type { ReactNode } from 'react';

/** A spinner and the words that go with it. */
export function Loading({ children }: { children: ReactNode }): ReactNode {
  return (
    <p role="status" className="row muted loading">
      {children}
    </p>
  );
}
