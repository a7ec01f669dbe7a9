// Jest and Vitest have no instrumenter, so we wrap Testing Library's exports as it loads.
import { isPromise } from '../core/is-promise';
import { patchMethod } from '../core/patch';
import type { Recorder } from '../core/recorder';
import { runStep } from '../core/steps';
import { stepType, type TestCalls } from './test-calls';
import { watchAsyncWrapper, type AsyncWrapper } from './user-event';

type Callable = (...args: unknown[]) => unknown;
type Exports = Record<string, unknown>;

const isFunction = (value: unknown): value is Callable => typeof value === 'function';

/** The library's own exports are getters that cannot be replaced. */
const copyOf = (exports: Exports): Exports => Object.defineProperty({ ...exports }, '__esModule', { value: true });

function asStep(calls: TestCalls, path: string[], method: string, original: Callable, container?: unknown): Callable {
  return function (this: unknown, ...args) {
    return calls.make({ path, method, args, container }, args, (given) => original.apply(this, given));
  };
}

/** Wraps an object's queries, waits and events in place, so that their calls are recorded as steps. */
function watchMembers(calls: TestCalls, target: Exports, path: string[] = [], container?: unknown): Exports {
  for (const [key, value] of Object.entries(target)) {
    if (!isFunction(value) || !stepType(path, key)) continue;
    target[key] = asStep(calls, path, key, value, container);
    if (key === 'fireEvent') Object.assign(target[key] as object, watchMembers(calls, { ...value }, [key]));
  }
  return target;
}

/** Returns the exports of `@testing-library/dom`, wrapped so that their calls are recorded as steps. */
export function watchDomExports(recorder: Recorder, calls: TestCalls, original: Exports): Exports {
  const exports = watchMembers(calls, copyOf(original));
  calls.noticeModule(exports);
  if (exports.screen) watchMembers(calls, exports.screen as Exports);
  const bind = original.within as Callable;
  exports.within = exports.getQueriesForElement = (...args: unknown[]) =>
    watchMembers(calls, bind(...args) as Exports, [], args[0]);

  const configure = original.configure as Callable;
  const getConfig = original.getConfig as () => { asyncWrapper: AsyncWrapper };
  let watched: AsyncWrapper | undefined;
  function watchConfig(): void {
    const { asyncWrapper } = getConfig();
    if (asyncWrapper !== watched) configure({ asyncWrapper: (watched = watchAsyncWrapper(recorder, asyncWrapper)) });
  }
  watchConfig();
  exports.configure = (...args: unknown[]): void => {
    configure(...args);
    watchConfig();
  };
  return exports;
}

function describeRendered(ui: unknown): string {
  const { type } = (ui ?? {}) as { type?: string | { displayName?: string; name?: string } };
  const name = typeof type === 'string' ? type : (type?.displayName ?? type?.name);
  return name ? `<${name} />` : ui === undefined ? '' : '…';
}

function asRender(recorder: Recorder, name: string, original: Callable): Callable {
  return function (this: unknown, ...args) {
    if (recorder.run && args[0]) recorder.run.checks.rendered = args[0];
    const result = runStep(
      recorder,
      () => ({ type: 'render', name, label: `${name}(${describeRendered(args[0])})` }),
      () => original.apply(this, args),
    ) as Exports | undefined;
    for (const key of ['rerender', 'unmount']) {
      const method = result?.[key];
      if (isFunction(method)) result![key] = asRender(recorder, key, method);
    }
    return result;
  };
}

/** An async `act` that a helper awaits can still outlive its test, if the test does not await the helper. */
function noteAwait(recorder: Recorder, result: unknown): void {
  const scope = recorder.observe('act', (run) => run.acts.at(-1)?.());
  if (scope?.opener !== 'explicit' || isPromise(result)) return;
  patchMethod(result as { then?: Callable } | undefined, 'then', (then) => {
    return function (resolve, reject) {
      scope.awaited = true;
      const onError = (error: unknown): unknown => ((scope.threw = true), (reject as Callable)(error));
      return then.call(this, resolve, isFunction(reject) ? onError : reject);
    };
  });
}

/** Wraps the exports of `@testing-library/react/pure`. Its queries and events come from `@testing-library/dom`. */
export function watchReactExports(recorder: Recorder, original: Exports): Exports {
  const exports = copyOf(original);
  for (const name of ['render', 'renderHook']) {
    const render = original[name];
    if (isFunction(render)) exports[name] = asRender(recorder, name, render);
  }
  exports.act = (callback: unknown): unknown => {
    const outer = recorder.run?.acts.length ?? 0;
    const isOpen = (): boolean => (recorder.run?.acts.length ?? 0) > outer;
    try {
      const result = (original.act as Callable)(callback);
      if (isOpen()) noteAwait(recorder, result);
      return result;
    } catch (error) {
      if (isOpen()) recorder.observe('act', (run) => run.change(run.acts.at(-1)!(), { threw: true }));
      throw error;
    }
  };
  const cleanup = original.cleanup as Callable;
  exports.cleanup = () => {
    const { stop, storyContext } = recorder.run ?? {};
    if (stop?.isStopping) stop.isCleanedUp = true;
    return recorder.contexts.within({ ...storyContext, owner: 'tool', isLibraryAct: true }, cleanup);
  };
  return exports;
}
