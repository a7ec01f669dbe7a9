// `await` and `then` read a promise's `constructor`, so a getter in its place hears of each subscription.
import { nextMicrotask } from '../core/async-context';
import { captureStack, type Stack } from '../core/site';

/** Reports each subscription to a promise, until `onAwait` says no or the running code yields. */
export function watchSubscriptions(onAwait: (promise: Promise<unknown>, stack: Stack) => boolean): void {
  const { prototype } = Promise;
  const earlier = Object.getOwnPropertyDescriptor(prototype, 'constructor')!;
  if (!earlier.configurable) return;
  // An earlier timer of the same task has had its turn.
  const value: unknown = earlier.get ? Reflect.get(earlier.get, 'value') : earlier.value;
  let isWatching = true;
  function get(this: Promise<unknown>): unknown {
    if (isWatching && this !== prototype) {
      isWatching = false;
      isWatching = onAwait(this, captureStack(get));
    }
    return value;
  }
  Object.defineProperty(prototype, 'constructor', { configurable: true, get: Object.assign(get, { value }) });
  nextMicrotask(() => Object.defineProperty(prototype, 'constructor', { configurable: true, writable: true, value }));
}
