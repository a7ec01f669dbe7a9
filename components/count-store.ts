import { request } from './api';

export interface CountStore {
  subscribe(listener: () => void): () => void;
  get(): number;
  set(count: number): void;
  /** Takes the count from the server. */
  load(): Promise<void>;
}

/** A count that lives outside React. */
export function createCountStore(): CountStore {
  const listeners = new Set<() => void>();
  let count = 0;

  function set(next: number): void {
    count = next;
    listeners.forEach((listener) => listener());
  }

  return {
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    get: () => count,
    set,
    load: async () => set(await request<number>('/api/count')),
  };
}
