import { TOOLING } from '../core/context';
import type { TestModule } from '../core/library';
import { patchMethod, patchValue, undoAll, watchProperty, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { TestCalls } from './test-calls';

// Storybook passes its test module through one global object, the instrumenter, and that is where we see steps. In an
// iframe this is the real instrumenter, which feeds the Interactions panel. In a standalone page, as under the
// test-runner, Storybook uses an instrumenter only if the URL has a flag. The real one would change how stories behave
// there, so we supply one that only observes, and keep the flag in the URL only until the test module has loaded.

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
  /** Our own option: list the call, but do not let the debugger turn it into a promise. */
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

const UNWRAPPERS = ['resolves', 'rejects'];

/**
 * The real instrumenter does not see `resolves` and `rejects`. It sees only the matcher that they call after the
 * promise settles, as if that matcher had been given the promise itself. So we record the step here, as in a standalone
 * page.
 */
function watchUnwrappers(calls: TestCalls, assertion: object): void {
  for (const key of UNWRAPPERS) {
    const get = (): object =>
      calls.watch(Reflect.get(Object.getPrototypeOf(assertion) as object, key, assertion) as object, ['expect()', key]);
    Object.defineProperty(assertion, key, { configurable: true, get });
  }
}

/** Chai's flag says that `resolves` or `rejects` is calling this assertion's matcher. */
const isUnwrapped = (target: unknown): boolean =>
  UNWRAPPERS.includes((target as { __flags?: { promise?: string } } | undefined)?.__flags?.promise ?? '');

function watchInstrumenter(recorder: Recorder, calls: TestCalls, real: Instrumenter): Undo {
  const pausedCalls = new WeakMap<Call, () => void>();

  return undoAll([
    patchMethod(real, 'instrument', (instrument) => {
      return function (target, ...rest) {
        if (rest.length < 2) calls.noticeModule(target);
        return instrument.call(this, target, ...rest);
      };
    }),

    patchMethod(real, 'invoke', (invoke) => {
      return function (fn, target, call, options) {
        pausedCalls.get(call)?.();
        pausedCalls.delete(call);
        if (isUnwrapped(target)) return invoke.call(this, fn, target, call, options);
        const path = call.path.map((part) =>
          typeof part === 'string' ? part : `${part.__callId__.split(' ').at(-1)}()`,
        );
        let own: unknown;
        const watched: Callable = (...given) =>
          (own = calls.make({ path, method: call.method, args: call.args }, given, (args) => fn.apply(target, args)));
        const result = invoke.call(this, watched, target, call, options);
        if (call.method === 'expect' && path.length === 0 && own) watchUnwrappers(calls, own);
        const steps = recorder.run?.stepOfPromise;
        const step = own instanceof Promise ? steps?.get(own) : undefined;
        if (step && result instanceof Promise) steps!.set(result, step);
        return result;
      };
    }),

    patchMethod(real, 'intercept', (intercept) => {
      return function (fn, target, call, options) {
        if (options.neverPause) return this.invoke!(fn, target, call, options);
        const { run } = recorder;
        if (!run) return intercept.call(this, fn, target, call, options);
        run.paused++;
        pausedCalls.set(call, () => run.paused--);
        const result = intercept.call(this, fn, target, call, options);
        if (pausedCalls.has(call)) run.experiment ??= 'Stepped in the Interactions debugger';
        return result;
      };
    }),

    patchMethod(real, 'sync', (sync) => {
      return function (storyId) {
        recorder.contexts.during(TOOLING, () => sync.call(this, storyId));
      };
    }),
  ]);
}

const setSearch = (search: string): void =>
  history.replaceState(history.state, '', `${location.pathname}${search}${location.hash}`);

/** Adds the flag to the URL, and returns a function that removes it. */
function flagUrl(): Undo {
  let flagged = true;
  setSearch(`${location.search ? `${location.search}&` : '?'}${FLAG}`);
  return () => {
    if (!flagged) return;
    flagged = false;
    const rest = location.search
      .slice(1)
      .split('&')
      .filter((pair) => pair !== FLAG)
      .join('&');
    setSearch(rest && `?${rest}`);
  };
}

/** Makes a call so that it appears in the Interactions panel, if there is one. */
function listInInteractions<Result>(
  name: string,
  args: unknown[],
  pausable: boolean,
  call: (args: unknown[]) => Result,
): Result {
  const instrumenter = holder[GLOBAL];
  if (!instrumenter?.track) return call(args);
  const path = name.split('.');
  const method = path.pop()!;
  // The instrumenter rewrites the functions of any object that a call returns, so we keep the result away from it.
  let result!: Result;
  const tracked: Callable = (...given) => {
    result = call(given);
    return result instanceof Promise ? result.then(() => {}) : undefined;
  };
  const done = instrumenter.track(method, tracked, undefined, args, { path, intercept: true, neverPause: !pausable });
  return done instanceof Promise ? (done.then(() => result) as Result) : result;
}

export const instrumenterProbe: Probe = {
  name: 'step',
  install(recorder) {
    const calls = new TestCalls(recorder);
    const isReal = window.parent !== window || /instrument=(true|false)/.test(location.search);
    const loaded = isReal ? () => {} : flagUrl();
    const module: TestModule = { loaded, watch: (target, path) => calls.watch(target, path), list: listInInteractions };
    const standIn: Instrumenter = { instrument: (target) => (calls.noticeModule(target), calls.watch(target)) };
    const undos: Undo[] = [
      loaded,
      patchValue(recorder, 'testModule', module),
      isReal
        ? watchProperty(holder, GLOBAL, (real) => real && undos.push(watchInstrumenter(recorder, calls, real)))
        : patchValue(holder, GLOBAL, standIn),
    ];
    return undoAll(undos);
  },
};
