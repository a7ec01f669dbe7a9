import type { ReactNode } from 'react';

/** Fills the canvas of a story that tests plain functions. */
export function NoInterface(): ReactNode {
  return (
    <div className="card">
      <h2>API client</h2>
      <p className="muted">This story calls functions. Its requests are in the Act Timeline panel.</p>
    </div>
  );
}
