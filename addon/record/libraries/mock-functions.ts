// A mock function records its return values. When the application subscribes to a promise, we check whether a recently
// called mock returned that promise, so we never have to replace any part of a mock.
import { currentContext } from '../core/causes';
import type { Context } from '../core/context';
import { isPromise } from '../core/is-promise';
import { patchValue } from '../core/patch';
import { previewError } from '../core/preview-value';
import type { Probe, Recorder } from '../core/recorder';
import { isStoryCode, startTask } from '../core/tasks';

export interface MockFunction {
  name: string;
  getMockName(): string;
  mock: { calls: unknown[]; results: { type: string; value: unknown }[] };
}

export const isMockFunction = (value: unknown): value is MockFunction =>
  typeof value === 'function' && Reflect.get(value, '_isMockFunction') === true;

/** What the runners call a mock that has no name. */
const UNNAMED = /^(jest\.fn\(\)|vi\.fn\(\)|spy|Mock|mockConstructor|)$/;

export function labelOf(mock: MockFunction, api: string): string {
  const name = [mock.getMockName(), mock.name].find((one) => !UNNAMED.test(one));
  return name ? `mock ${name}()` : `${api}.fn()`;
}

class Returns {
  private readonly seen = new WeakMap<MockFunction, { calls: unknown[]; count: number }>();
  private readonly owners = new WeakMap<object, MockFunction>();

  /**
   * Records the promises that a mock has returned since the last read. Returns false while the mock is being called.
   */
  read(mock: MockFunction): boolean {
    const { calls } = mock.mock;
    let seen = this.seen.get(mock);
    if (seen?.calls !== calls) this.seen.set(mock, (seen = { calls, count: 0 }));
    if (seen.count === calls.length) return true;
    const { results } = mock.mock;
    for (; seen.count < calls.length; seen.count++) {
      const result = results[seen.count];
      if (!result || result.type === 'incomplete') return false;
      if (isPromise(result.value)) this.owners.set(result.value, mock);
    }
    return true;
  }

  /** Returns the mock that returned this promise, but only once for each call of the mock. */
  take(promise: object): MockFunction | undefined {
    const mock = this.owners.get(promise);
    this.owners.delete(promise);
    return mock;
  }
}

function follow(recorder: Recorder, promise: object, label: string, entryPoint: (...args: never[]) => unknown): void {
  // Consecutive mock calls are not a loop.
  const context = currentContext(recorder);
  const parent = { ...context, chain: { ...context.chain, streak: undefined } };
  const task = startTask(recorder, { type: 'mock', label, entryPoint, parent, work: { mayHang: true } });
  if (!task) return;
  const promises = recorder.contexts.promises!;
  promises.onSettled(promise, () => task.end());
  // The application has subscribed, so our own subscription hides no unhandled rejection.
  const onRejected = (error: unknown): void =>
    recorder.observe('mock function', ({ secrets }) =>
      task.change({ outcome: 'failed', error: previewError(error, secrets) }),
    );
  promises.onSettled(promise, () =>
    recorder.asTooling(() => Promise.prototype.then.call(promise, undefined, onRejected)),
  );
  // If a spy wraps a function that makes a real request, the request remains the cause.
  const isNewResponse = (settledIn: Context | undefined): settledIn is Context =>
    settledIn?.response !== undefined && settledIn.response !== parent.response && isStoryCode(settledIn);
  promises.pin(promise, (settledIn) => (isNewResponse(settledIn) ? settledIn : task.context));
}

/**
 * `eachMock` visits the mocks that may have been called. After `visit` returns true, it can skip that mock until its
 * next call.
 */
export const mockProbe = (api: string, eachMock: (visit: (mock: MockFunction) => boolean) => void): Probe => ({
  name: 'mock function',
  install(recorder) {
    const returns = new Returns();
    const read = (mock: MockFunction): boolean => returns.read(mock);
    function onSubscribe(promise: object, subscriber: Context): void {
      if (!isStoryCode(subscriber) && !recorder.react?.fiberAtWork()) return;
      recorder.observe('mock function', () => {
        eachMock(read);
        const mock = returns.take(promise);
        // The fetch probe already follows the promises that it returns.
        if (mock && !Object.hasOwn(promise, 'constructor')) follow(recorder, promise, labelOf(mock, api), onSubscribe);
      });
    }
    return patchValue(recorder.contexts.promises!, 'onSubscribe', onSubscribe);
  },
});
