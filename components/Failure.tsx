import type { ReactNode } from 'react';

/** An error message, with a button if trying again may help. */
export function Failure({ children, onRetry }: { children: ReactNode; onRetry?: () => void }): ReactNode {
  return (
    <div role="alert" className="row failure">
      <span>{children}</span>
      {onRetry && (
        <button className="quiet" onClick={onRetry}>
          Retry
        </button>
      )}
    </div>
  );
}
