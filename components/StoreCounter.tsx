import { useSyncExternalStore, type ReactNode } from 'react';
import type { CountStore } from './count-store';

/** Shows a count that it does not own. */
export function StoreCounter({ store }: { store: CountStore }): ReactNode {
  const count = useSyncExternalStore(store.subscribe, store.get);

  return (
    <section className="card">
      <output className="figure">Count: {count}</output>
    </section>
  );
}
