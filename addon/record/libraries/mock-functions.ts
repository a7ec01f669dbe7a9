// A mock function keeps what it has returned. So when the application subscribes to a promise, the mocks that have been
// called since are asked whether it is theirs, and nothing about a mock has to be replaced.
import { here } from '../core/causes';
import type { Context } from '../core/context';
import { isPromise } from '../core/follow-promise';
import { patchValue } from '../core/patch';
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

function labelOf(mock: MockFunction, api: string): string {
  const name = [mock.getMockName(), mock.name].find((one) => !UNNAMED.test(one));
  return name ? `mock ${name}()` : `${api}.fn()`;
}

class Returns {
  private readonly seen = new WeakMap<MockFunction, { calls: unknown[]; count: number }>();
  private readonly owners = new WeakMap<object, MockFunction>();

  /** Notes the promises that a mock has returned since it was last looked at. False while a call of it is running. */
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

  /** The mock that has returned this promise, once for each call. */
  take(promise: object): MockFunction | undefined {
    const mock = this.owners.get(promise);
    this.owners.delete(promise);
    return mock;
  }
}

function follow(recorder: Recorder, promise: object, label: string, below: (...args: never[]) => unknown): void {
  // One mock after another is no loop.
  const parent = { ...here(recorder), rounds: undefined };
  const task = startTask(recorder, { type: 'mock', label, below, parent, work: { mayHang: true } });
  if (!task) return;
  const promises = recorder.contexts.promises!;
  promises.onSettled(promise, () => task.end());
  // A spy on a function that makes a real request leaves the request as the cause.
  const isNewResponse = (settledIn: Context | undefined): settledIn is Context =>
    settledIn?.response !== undefined && settledIn.response !== parent.response && isStoryCode(settledIn);
  promises.pin(promise, (settledIn) => (isNewResponse(settledIn) ? settledIn : task.context));
}

/** `eachMock` visits the mocks that may have been called. It need not visit again one for which `visit` gave true. */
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
