const copies = new WeakSet<Event>();

/** Stops an event, and dispatches a copy after `wait`. False for such a copy. Call it from the target's first listener. */
export function keepBack(event: Event, wait: () => Promise<void>): boolean {
  if (copies.has(event)) return false;
  const { target, type } = event;
  const isPlain = !('data' in event || 'loaded' in event || 'wasClean' in event);
  const copy = new ((isPlain ? Event : event.constructor) as typeof Event)(type, event);
  copies.add(copy);
  event.stopImmediatePropagation();
  void wait().then(() => target!.dispatchEvent(copy));
  return true;
}
