import { createContext, useCallback, useContext, useEffect, useState, type Dispatch, type SetStateAction } from 'react';

/** A host that unmounts its views keeps their state here until they remount. */
export const MemoryContext = createContext<Map<string, unknown> | undefined>(undefined);

/** State that survives an unmount, and goes back to `initial` when `scope` changes. `initial` must be a constant. */
export function useRemembered<Value>(
  key: string,
  initial: Value,
  scope?: string,
): [Value, Dispatch<SetStateAction<Value>>] {
  const memory = useContext(MemoryContext);
  const [kept, setKept] = useState(() => memory?.get(key) as { scope?: string; value: Value } | undefined);
  useEffect(() => void memory?.set(key, kept), [memory, key, kept]);
  const setValue = useCallback(
    (next: SetStateAction<Value>) =>
      setKept((known) => {
        const before = known && known.scope === scope ? known.value : initial;
        return { scope, value: next instanceof Function ? next(before) : next };
      }),
    [scope, initial],
  );
  return [kept && kept.scope === scope ? kept.value : initial, setValue];
}
