// To hand the application another promise than the browser's would add a tick, and so change which of two promises wins
// a race. So it gets the browser's own. `await`, `then` and `Promise.all` each read its `constructor` just before they
// subscribe, which is the moment to put one reaction before theirs that enters a context, and one behind that leaves it.
import { nextMicrotask } from './async-context';
import type { Context } from './context';
import type { Recorder } from './recorder';

interface Options {
  /** Runs before any of the application's reactions. */
  onSettled?(isFulfilled: boolean, outcome: unknown): void;
  /** The browser does not report this promise's rejection when nobody handles it. */
  isHandled?: boolean;
  /** Someone awaits it, or has called its `then`. */
  onAwait?(): void;
}

/** `instanceof` misses Node's own promises inside Jest's sandbox. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise || Object.prototype.toString.call(value) === '[object Promise]';

/** The same promise, whose continuations now run in `context`. */
export function followPromise<Value>(
  { contexts }: Recorder,
  promise: Promise<Value>,
  context: Context,
  { onSettled, isHandled = false, onAwait }: Options = {},
): Promise<Value> {
  if (!isPromise(promise) || !Object.isExtensible(promise)) return promise;
  contexts.promises?.pin(promise, () => context);
  const own = promise.constructor;
  let isOwnRead = false;
  let isSettled = false;
  let isEnclosing = false;

  function react(onFulfilled: (value: unknown) => void, onRejected = onFulfilled): Promise<void> {
    isOwnRead = true;
    const derived = promise.then(onFulfilled, onRejected);
    isOwnRead = false;
    return derived;
  }

  // A reaction of ours hides an unhandled rejection, so this one is rejected in its place.
  const standIn = react(
    (value) => ((isSettled = true), onSettled?.(true, value)),
    (error) => {
      isSettled = true;
      onSettled?.(false, error);
      if (!isHandled) throw error;
    },
  );

  function onSubscribe(): void {
    if (!isHandled) standIn.catch(() => {});
    isHandled = true;
    onAwait?.();
    if (isSettled || isEnclosing || contexts.promises) return;
    isEnclosing = true;
    let wasPending = false;
    let leave: (() => void) | undefined;
    // If it has settled already, this runs first, and the subscriber goes on in the context that it has.
    react(() => void (leave = wasPending ? contexts.enter(context) : undefined));
    nextMicrotask(() => {
      wasPending = true;
      isEnclosing = false;
      react(() => leave?.());
    });
  }

  return Object.defineProperty(promise, 'constructor', {
    configurable: true,
    get: () => (isOwnRead || onSubscribe(), own),
  });
}
