import { useState, type ReactNode } from 'react';
import { useDelay } from './use-delay';

/** Counts each click 50 ms after it. */
export function DelayedCounter(): ReactNode {
  const [count, setCount] = useState(0);
  const after = useDelay();

  return (
    <section className="card">
      <output className="figure">Count: {count}</output>
      <button onClick={() => after(50, () => setCount((current) => current + 1))}>Add one</button>
    </section>
  );
}
