import { useEffect, useState, type ReactNode } from 'react';
import { Loading } from './Loading';

/** A placeholder, and after 3 s the items. */
export function DelayedList(): ReactNode {
  const [items, setItems] = useState<string[]>();

  useEffect(() => {
    const timer = setTimeout(() => setItems(['Charts', 'Compass', 'Life jackets']), 3000);
    return () => clearTimeout(timer);
  }, []);

  return (
    <section className="card">
      <h2>Packing list</h2>
      {items ? (
        <ul className="list">
          {items.map((item) => (
            <li key={item}>{item}</li>
          ))}
        </ul>
      ) : (
        <Loading>Preparing the list…</Loading>
      )}
    </section>
  );
}
