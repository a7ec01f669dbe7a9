import { isToolingSocket } from '../../trace/tooling';
import type { Natives } from './natives';
import { patchConstructor, undoAll, type Undo } from './patch';

const copies = new WeakSet<Event>();

/**
 * Stops an event, and dispatches a copy after `wait` resolves. Returns false if the event is itself such a copy. Call
 * this from the target's first listener.
 */
export function delayEvent(event: Event, wait: () => Promise<void>): boolean {
  if (copies.has(event)) return false;
  const { target, type } = event;
  const isPlain = !('data' in event || 'loaded' in event || 'wasClean' in event);
  const copy = new ((isPlain ? Event : event.constructor) as typeof Event)(type, event);
  copies.add(copy);
  event.stopImmediatePropagation();
  void wait().then(() => target!.dispatchEvent(copy));
  return true;
}

/** Calls `listener` before the application's own, for each socket, worker or broadcast channel that is made from now on. */
export const precedeMessages = (listen: Natives['listen'], listener: (event: Event) => void): Undo =>
  undoAll(
    ['WebSocket', 'EventSource', 'Worker', 'BroadcastChannel'].map((name) =>
      patchConstructor<EventTarget>(name, (args, build) => {
        const sender = build(args);
        const { url, protocol } = sender as Partial<WebSocket>;
        if (url !== undefined && isToolingSocket(url, [protocol, args[1]].flat().join(''))) return sender;
        // An `error` or `close` comes behind the messages before it.
        for (const type of ['message', 'error', 'close']) listen(sender, type, listener);
        return sender;
      }),
    ),
  );

type Listener = (event: Event) => void;

/** Stored on the target, because the recorder and the schedules are in separate bundles. */
const FIRST_LISTENER = Symbol.for('act-timeline.first-listener');

/**
 * Adds a placeholder listener to a new target, so that we can run before the application's listeners later. Only DOM
 * nodes call capturing listeners first, so other targets need this.
 */
export function reserveFirstListener(target: EventTarget, types: readonly string[]): void {
  const place: { listener?: Listener } = {};
  Object.defineProperty(target, FIRST_LISTENER, { value: place, configurable: true });
  for (const type of types) target.addEventListener(type, (event) => place.listener?.(event), true);
}

/** Does nothing unless `reserveFirstListener` was called for this target. */
export function setFirstListener(target: EventTarget, listener: Listener): void {
  const place = Reflect.get(target, FIRST_LISTENER) as { listener?: Listener } | undefined;
  if (place) place.listener = listener;
}
