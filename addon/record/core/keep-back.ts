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

type Listener = (event: Event) => void;

/** On the target, since the recorder and the schedules are bundled apart. */
const FIRST_PLACE = Symbol.for('act-timeline.first-listener');

/** Only a DOM node calls its capturing listeners first. On any other target, the first place is taken while it is new. */
export function reserveFirstListener(target: EventTarget, types: readonly string[]): void {
  const place: { listener?: Listener } = {};
  Object.defineProperty(target, FIRST_PLACE, { value: place, configurable: true });
  for (const type of types) target.addEventListener(type, (event) => place.listener?.(event), true);
}

/** Does nothing where no place was reserved. */
export function setFirstListener(target: EventTarget, listener: Listener): void {
  const place = Reflect.get(target, FIRST_PLACE) as { listener?: Listener } | undefined;
  if (place) place.listener = listener;
}
