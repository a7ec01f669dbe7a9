// `await` and `then` read a promise's `constructor`, so replacing it with a getter reveals each subscription. A browser
// has no other way to see an `await`. The getter returns the same value, and is removed when the running code yields.
import { nextMicrotask } from '../core/async-context';
import { captureStack, type Stack } from '../core/site';

const asPlain = (value: unknown): PropertyDescriptor => ({ configurable: true, writable: true, value });

/** Reports each subscription to a promise, until `onAwait` returns false or the running code yields. */
export function watchSubscriptions(onAwait: (promise: Promise<unknown>, stack: Stack) => boolean): void {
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
