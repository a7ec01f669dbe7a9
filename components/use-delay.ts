import { useEffect, useState } from 'react';

/** A `setTimeout` for event handlers. Whatever has not fired is cleared on unmount. */
export function useDelay(): (ms: number, callback: () => void) => void {
  const [timers] = useState(() => new Set<number>());
  useEffect(() => () => timers.forEach((timer) => clearTimeout(timer)), [timers]);
  return (ms, callback) => void timers.add(window.setTimeout(callback, ms));
}
