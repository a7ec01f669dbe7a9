import { useState, type ReactNode } from 'react';

/** Unmounts its children at the press of a button. */
export function Dismissible({ children }: { children: ReactNode }): ReactNode {
  const [dismissed, setDismissed] = useState(false);

  return (
    <section className="card">
      <button disabled={dismissed} onClick={() => setDismissed(true)}>
        Dismiss
      </button>
      {!dismissed && children}
    </section>
  );
}
