import { useEffect, useState, type ReactNode } from 'react';

/** Faulty: `DelayedMessage` without its clean-up. */
export function LeakyMessage({ children }: { children: ReactNode }): ReactNode {
  const [visible, setVisible] = useState(false);

  useEffect(() => {
    setTimeout(() => setVisible(true), 1000);
  }, []);

  return <div role="status">{visible && <p className="success">{children}</p>}</div>;
}
