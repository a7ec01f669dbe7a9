// The application gets the browser's own promise, because a wrapper would add a tick and could change which promise
// wins a race. `await`, `then` and `Promise.all` each read the promise's `constructor` just before they subscribe. At
// that moment we add one reaction before theirs to enter a context, and one after theirs to leave it.
import { nextMicrotask } from './async-context';
import type { Context } from './context';
import { isPromise } from './is-promise';
import type { Recorder } from './recorder';

interface Options {
  /** Runs before any of the application's reactions. */
  onSettled?(isFulfilled: boolean, outcome: unknown): void;
  /** The browser does not report this promise's rejection when nobody handles it. */
  isHandled?: boolean;
  /** Called when code awaits the promise or calls its `then`. */
  onAwait?(): void;
}

/** Returns the same promise, whose continuations now run in `context`. */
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

  // Our reaction marks the promise as handled, so this derived promise reports an unhandled rejection instead.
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
    // If the promise has already settled, this reaction runs first, and the subscriber keeps its own context.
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
