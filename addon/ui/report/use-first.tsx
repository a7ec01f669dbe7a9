import { useState, type ReactNode } from 'react';

/** The first items of a long list, and a button for more while there are more. */
export function useFirst<Item>(items: readonly Item[], first: number): [Item[], ReactNode] {
  const [limit, setLimit] = useState(first);
  const left = items.length - limit;
  const more = left > 0 && (
    <button type="button" className="atl-button report-more" onClick={() => setLimit(limit * 4)}>
      Show more ({left.toLocaleString('en-US')} left)
    </button>
  );
  return [items.slice(0, limit), more];
}
