// Records the calls of Jest's `expect`, whether a test uses the global or imports it from `@jest/globals`.
import { patchValue, undoAll, type Undo } from '../../record/core/patch';
import type { Probe } from '../../record/core/recorder';
import type { TestCalls } from '../../record/libraries/test-calls';
import type { Callable } from './internals';

function watchMatchers(
  calls: TestCalls,
  subject: unknown,
  matchers: object,
  path: string[],
  onUse?: () => void,
): object {
  return new Proxy(matchers, {
    get(target, key) {
      // `waitFor` looks for `then` on what its callback returns.
      if (key !== 'then') onUse?.();
      const value: unknown = Reflect.get(target, key);
      if (typeof key !== 'string') return value;
      if (/^(not|resolves|rejects)$/.test(key)) return watchMatchers(calls, subject, value as object, [...path, key]);
      // An inline snapshot finds its source location from the stack, so we must not add a frame.
      if (typeof value !== 'function' || key.includes('Snapshot')) return value;
      return (...args: unknown[]) => calls.assert(subject, path, key, args, () => value(...args));
    },
  });
}

export class ExpectWatch {
  /** Set while the file's tests run. */
  private calls?: TestCalls;
  private unmatched = 0;
  private readonly proxies = new WeakSet<object>();

  /** A test file imports `expect` before its tests run, so that one is wrapped at once. */
  constructor(importedGlobals: object | undefined) {
    if (importedGlobals) this.wrapIn(importedGlobals);
  }

  probe(calls: TestCalls): Probe {
    return {
      name: 'assertion',
      install: (recorder) => {
        this.calls = calls;
        return undoAll([
          this.wrapIn(globalThis),
          patchValue(recorder, 'unmatchedExpects', () => this.unmatched),
          () => (this.calls = undefined),
        ]);
      },
    };
  }

  private wrapIn(owner: object): Undo {
    const expect: unknown = Reflect.get(owner, 'expect');
    if (typeof expect !== 'function' || this.proxies.has(expect)) return () => {};
    const apply: ProxyHandler<Callable>['apply'] = (target, receiver, args) => {
      const matchers = Reflect.apply(target, receiver, args) as object;
      if (!this.calls) return matchers;
      this.unmatched++;
      return watchMatchers(this.calls, args[0], matchers, [], () => this.unmatched--);
    };
    const proxy = new Proxy(expect as Callable, { apply });
    this.proxies.add(proxy);
    return patchValue(owner, 'expect', proxy);
  }
}
