import { useSyncExternalStore } from 'react';

/** The address has the same values, unless the page may not change it. */
const values = new URLSearchParams(location.search);
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** A text that is kept in the page's address, so that it survives a reload and goes along with a link. */
export function useQuery(name: string): [string, (value: string) => void] {
  function set(value: string): void {
    if (value === '') values.delete(name);
    else values.set(name, value);
    for (const listener of listeners) listener();
    try {
      history.replaceState(history.state, '', Object.assign(new URL(location.href), { search: `${values}` }));
    } catch {
      // A viewer for CI artifacts may show the page in a sandbox.
    }
  }
  return [useSyncExternalStore(subscribe, () => values.get(name) ?? ''), set];
}
