import { useEffect, useState, type ReactNode } from 'react';

/** Appears after 1 s, unless it has been unmounted by then. */
export function DelayedMessage({ children }: { children: ReactNode }): ReactNode {
  const [visible, setVisible] = useState(false);

  useEffect(() => {
    const timer = setTimeout(() => setVisible(true), 1000);
    return () => clearTimeout(timer);
  }, []);

  return <div role="status">{visible && <p className="success">{children}</p>}</div>;
}
