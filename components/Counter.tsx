import { useEffect, useLayoutEffect, useState, type ReactNode } from 'react';

interface Props {
  /** Told each time one of the two effects runs. */
  onEffect?: (type: 'layout' | 'passive', count: number) => void;
}

/** Counts clicks, and copies the count to the document's title. */
export function Counter({ onEffect }: Props): ReactNode {
  const [count, setCount] = useState(0);

  useEffect(() => {
    const previous = document.title;
    document.title = `Count: ${count}`;
    onEffect?.('passive', count);
    return () => {
      document.title = previous;
    };
  }, [count, onEffect]);

  useLayoutEffect(() => {
    onEffect?.('layout', count);
  }, [count, onEffect]);

  return (
    <section className="card">
      <output className="figure">Count: {count}</output>
      <button onClick={() => setCount(count + 1)}>Add one</button>
    </section>
  );
}
