import { patchMethod, watchProperty } from '../patch';
import { active } from '../recording';
import { scopes, TOOLING } from '../scope';
import { stepOfPromise } from './steps';
import { makeTestCall, readTimeoutFrom, stepType } from './test-calls';

// Storybook passes its test module through one global object, the instrumenter, which is where steps can be seen.
// In a frame that is the real one, which feeds the Interactions panel. In a page of its own, as under the test-runner,
// Storybook asks for one only if the URL says so. The real one would change how stories behave there, so a stand-in
// that only watches takes its place, and the URL says so just until the test module has loaded.

const GLOBAL = '__STORYBOOK_ADDON_INTERACTIONS_INSTRUMENTER__';
const FLAG = 'instrument=true';

type Callable = (...args: unknown[]) => unknown;

interface Call {
  method: string;
  path: (string | { __callId__: string })[];
  args: unknown[];
}

interface Options {
  path?: string[];
  intercept?: boolean;
  /** Ours: list the call, but do not let the debugger turn it into a promise. */
  neverPause?: boolean;
}

interface Instrumenter {
  instrument(target: object, ...rest: unknown[]): unknown;
  track?(method: string, fn: Callable, target: unknown, args: unknown[], options: Options): unknown;
  intercept?(fn: Callable, target: unknown, call: Call, options: Options): unknown;
  invoke?(fn: Callable, target: unknown, call: Call, options: Options): unknown;
  sync?(storyId: string): void;
}

const holder = globalThis as { [GLOBAL]?: Instrumenter };

function noticeModule(target: unknown): void {
  const getConfig: unknown = target && Object.getOwnPropertyDescriptor(target, 'getConfig')?.value;
  if (typeof getConfig === 'function') readTimeoutFrom(getConfig as () => object);
}

const GROUPS = /^(screen|userEvent|not|resolves|rejects)$/;
const FACTORIES = /^(within|getQueriesForElement|setup|expect)$/;

/** The same object, but its calls are steps. */
export function watchCalls<Target extends object>(target: Target, path: string[] = []): Target {
  return new Proxy(target, {
    get(object, key) {
      const value: unknown = Reflect.get(object, key);
      if (typeof key !== 'string' || !value) return value;
      if (GROUPS.test(key) && typeof value === 'object') return watchCalls(value, [...path, key]);
      const isFactory = FACTORIES.test(key);
      if (typeof value !== 'function' || key in Function.prototype || !(isFactory || stepType(path, key))) return value;
      const watched = new Proxy(value, {
        apply(fn, _this, args: unknown[]) {
          const result: unknown = makeTestCall({ path, method: key, args }, args, (given) =>
            Reflect.apply(fn, object, given),
          );
          return isFactory ? watchCalls(result as object, [`${key}()`]) : result;
        },
      });
      return key === 'fireEvent' ? watchCalls(watched, [key]) : watched;
    },
  });
}

function watchInstrumenter(real: Instrumenter): void {
  const pausedCalls = new WeakMap<Call, () => void>();

  patchMethod(real, 'instrument', (instrument) => {
    return function (target, ...rest) {
      if (rest.length < 2) noticeModule(target);
      return instrument.call(this, target, ...rest);
    };
  });

  patchMethod(real, 'invoke', (invoke) => {
    return function (fn, target, call, options) {
      pausedCalls.get(call)?.();
      pausedCalls.delete(call);
      const path = call.path.map((part) =>
        typeof part === 'string' ? part : `${part.__callId__.split(' ').at(-1)}()`,
      );
      let own: unknown;
      const watched: Callable = (...given) =>
        (own = makeTestCall({ path, method: call.method, args: call.args }, given, (args) => fn.apply(target, args)));
      const result = invoke.call(this, watched, target, call, options);
      const step = own instanceof Promise ? stepOfPromise.get(own) : undefined;
      if (step && result instanceof Promise) stepOfPromise.set(result, step);
      return result;
    };
  });

  patchMethod(real, 'intercept', (intercept) => {
    return function (fn, target, call, options) {
      if (options.neverPause) return this.invoke!(fn, target, call, options);
      const { run } = active;
      if (!run) return intercept.call(this, fn, target, call, options);
      run.paused++;
      pausedCalls.set(call, () => run.paused--);
      const result = intercept.call(this, fn, target, call, options);
      if (pausedCalls.has(call)) run.experiment ??= 'Stepped in the Interactions debugger';
      return result;
    };
  });

  patchMethod(real, 'sync', (sync) => {
    return function (storyId) {
      scopes.during(TOOLING, () => sync.call(this, storyId));
    };
  });
}

let flagged = false;
const setSearch = (search: string): void =>
  history.replaceState(history.state, '', `${location.pathname}${search}${location.hash}`);

export function installInstrumenterProbe(): void {
  if (window.parent !== window || /instrument=(true|false)/.test(location.search)) {
    watchProperty(holder, GLOBAL, (real) => real && watchInstrumenter(real));
    return;
  }
  holder[GLOBAL] = { instrument: (target) => (noticeModule(target), watchCalls(target)) };
  setSearch(`${location.search ? `${location.search}&` : '?'}${FLAG}`);
  flagged = true;
}

/** Call this once Storybook's test module has loaded. */
export function restoreUrl(): void {
  if (!flagged) return;
  flagged = false;
  const rest = location.search
    .slice(1)
    .split('&')
    .filter((pair) => pair !== FLAG)
    .join('&');
  setSearch(rest && `?${rest}`);
}

/** Makes a call so that the Interactions panel lists it, where there is one. */
export function listInInteractions<Result>(
  name: string,
  args: unknown[],
  pausable: boolean,
  call: (args: unknown[]) => Result,
): Result {
  const instrumenter = holder[GLOBAL];
  if (!instrumenter?.track) return call(args);
  const path = name.split('.');
  const method = path.pop()!;
  // The instrumenter rewrites the functions of any object that a call returns, so the result goes around it.
  let result!: Result;
  const tracked: Callable = (...given) => {
    result = call(given);
    return result instanceof Promise ? result.then(() => {}) : undefined;
  };
  const done = instrumenter.track(method, tracked, undefined, args, { path, intercept: true, neverPause: !pausable });
  return done instanceof Promise ? (done.then(() => result) as Result) : result;
}
