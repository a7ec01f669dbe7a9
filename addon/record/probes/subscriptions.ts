import { nextMicrotask, type AsyncContext } from '../core/async-context';
import type { Context } from '../core/context';
import { captureStack, type Stack } from '../core/site';

type OnAwait = (promise: Promise<unknown>, stack: Stack) => boolean;

const asPlain = (value: unknown): PropertyDescriptor => ({ configurable: true, writable: true, value });

/** Reports each subscription to a promise, until `onAwait` returns false or the running code yields. */
export function watchSubscriptions({ promises }: Pick<AsyncContext<Context>, 'promises'>, onAwait: OnAwait): void {
  if (!promises) return watchConstructor(onAwait);
  // An earlier timer in this task may have its own listener. Later subscriptions belong to the new timer.
  promises.onAwait = undefined;
  nextMicrotask(() => (promises.onAwait = undefined));
  promises.onAwait = function listener(promise, hook) {
    promises.onAwait = undefined;
    if (onAwait(promise as Promise<unknown>, captureStack(hook))) promises.onAwait = listener;
  };
}

/**
 * A browser has no promise hooks. But `await` and `then` read a promise's `constructor`, so a getter reveals each
 * subscription. The getter returns the same value, adds no task, and is removed when the running code yields.
 */
function watchConstructor(onAwait: OnAwait): void {
  const { prototype } = Promise;
  const earlier = Object.getOwnPropertyDescriptor(prototype, 'constructor')!;
  if (!earlier.configurable) return;
  // An earlier timer in this task may have installed its own getter. Later subscriptions belong to the new timer.
  const value: unknown = earlier.get ? Reflect.get(earlier.get, 'value') : earlier.value;
  let isWatching = true;
  function get(this: Promise<unknown>): unknown {
    if (isWatching && this !== prototype) {
      isWatching = false;
      isWatching = onAwait(this, captureStack(get));
    }
    return value;
  }
  // Polyfills assign to a promise's `constructor` to test for subclassing. With a getter alone, that would throw.
  function set(this: object, given: unknown): void {
    Object.defineProperty(this, 'constructor', { ...asPlain(given), enumerable: this !== prototype });
  }
  Object.defineProperty(prototype, 'constructor', { configurable: true, get: Object.assign(get, { value }), set });
  nextMicrotask(() => {
    if (Object.getOwnPropertyDescriptor(prototype, 'constructor')?.get)
      Object.defineProperty(prototype, 'constructor', asPlain(value));
  });
}
