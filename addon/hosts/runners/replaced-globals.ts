// Tests replace `fetch`, `XMLHttpRequest` and the timers, before or after the probes have patched them.
import { schedulerContext } from '../../record/core/context';
import { unrecordedTimer, type Library } from '../../record/core/library';
import { patchMethod, patchValue, undoAll, type Undo } from '../../record/core/patch';
import type { Probe, Recorder } from '../../record/core/recorder';
import { isStoryCode } from '../../record/core/tasks';
import { advanceFakeClock, fakeClock, nextFakeTimer, watchMoves } from '../../record/libraries/fake-timers';
import { isMockFunction } from '../../record/libraries/mock-functions';
import { recordFetch } from '../../record/probes/fetch';
import { watchMockedXhr } from '../../record/probes/mocked-xhr';
import { watchTimers } from '../../record/probes/timers';

type Callable = (...args: unknown[]) => unknown;

function renewing(recorder: Recorder, undos: Undo[], renew: () => void): Undo {
  renew();
  recorder.patchRenewers.add(renew);
  return undoAll([() => undoAll(undos)(), () => recorder.patchRenewers.delete(renew)]);
}

/** Keeps a proxy around a global function even if it is replaced. Mocks stay unwrapped, so tests can assert on them. */
function keepOnTop(recorder: Recorder, name: string, handler: ProxyHandler<Callable>, skip?: unknown): Undo {
  const proxies = new WeakSet<object>();
  const undos: Undo[] = [];
  return renewing(recorder, undos, () => {
    const value: unknown = Reflect.get(globalThis, name);
    if (typeof value !== 'function' || value === skip || proxies.has(value) || isMockFunction(value)) return;
    const descriptor = Object.getOwnPropertyDescriptor(globalThis, name);
    const proxy = new Proxy(value as Callable, handler);
    proxies.add(proxy);
    // MSW defines its replacements as read-only.
    if (descriptor?.set) Reflect.set(globalThis, name, proxy);
    else Reflect.defineProperty(globalThis, name, { configurable: true, ...descriptor, value: proxy });
    undos.splice(0, 1, () => {
      if (Reflect.get(globalThis, name) !== proxy) return;
      if (descriptor?.set) Reflect.set(globalThis, name, value);
      else Reflect.defineProperty(globalThis, name, { value });
    });
  });
}

export const replacedFetchProbe: Probe = {
  name: 'fetch',
  install: (recorder) =>
    keepOnTop(recorder, 'fetch', {
      apply: function apply(target, receiver, args: Parameters<typeof fetch>) {
        return recordFetch(recorder, args, () => Reflect.apply(target, receiver, args) as Promise<Response>, apply);
      },
    }),
};

/** Install this after the probe that patches the platform's own `XMLHttpRequest`. */
export const replacedXhrProbe: Probe = {
  name: 'XMLHttpRequest',
  install(recorder) {
    const own = XMLHttpRequest;
    const construct: ProxyHandler<Callable>['construct'] = (target, args, subclass) => {
      const xhr = Reflect.construct(target, args, subclass) as object;
      // Any other replacement is the test's own fake, which may have none of the real members.
      return xhr instanceof own ? watchMockedXhr(recorder, xhr) : xhr;
    };
    return keepOnTop(recorder, 'XMLHttpRequest', { construct }, own);
  },
};

/** Node, the DOM and the runner use timers internally. Those timers pass a cause along, but are not recorded. */
const platform: Library = {
  timer: ({ top, context }) =>
    isStoryCode(context) &&
    /^.*\n.*[( ](?:node:|.*node_modules[\\/](?:jsdom|happy-dom|undici|@?vitest)[\\/])/.test(top().stack ?? '')
      ? unrecordedTimer(context)
      : undefined,
};

/** Watches both real and fake timers. `api` is `jest` or `vi`. */
export const anyTimersProbe = (api: string): Probe => ({
  name: 'timer',
  install(recorder) {
    const clocks = new WeakSet<object>();
    const undos = [
      recorder.addLibrary(platform),
      patchValue(recorder, 'nextFakeTimer', nextFakeTimer),
      patchValue(recorder, 'advanceFakeClock', advanceFakeClock),
    ];
    let real: unknown;
    return renewing(recorder, undos, () => {
      const clock = fakeClock();
      if (clock && !clocks.has(clock)) {
        clocks.add(clock);
        watchTimers(recorder, clock);
        watchMoves(recorder, clock, api);
      }
      if (recorder.run?.play === 'running' && (clock || isMockFunction(setInterval))) recorder.run.fakeTimers = true;
      // Timers can be fake from the start, and Jest's legacy fake timers restore the environment's unpatched timers.
      const { setTimeout } = globalThis;
      if (clock || isMockFunction(setTimeout) || setTimeout !== (real ?? setTimeout)) return;
      real = setTimeout;
      undos.push(watchTimers(recorder, window));
    });
  },
});

/** Carries the context into callbacks that are deferred without a promise. React's scheduler uses two of these APIs. */
export const deferralProbe: Probe = {
  name: 'deferral',
  install({ contexts }) {
    const owners: [object, string][] = [
      [globalThis, 'queueMicrotask'],
      [globalThis, 'setImmediate'],
      [process, 'nextTick'],
    ];
    return undoAll(
      owners.map(([owner, name]) =>
        patchMethod(owner as Record<string, Callable>, name, (original) => {
          return new Proxy(original, {
            apply(target, receiver, [callback, ...rest]: unknown[]) {
              const context = contexts.get();
              if (!context || typeof callback !== 'function') return target.call(receiver, callback, ...rest);
              function carried(this: unknown, ...args: unknown[]): unknown {
                return contexts.within(schedulerContext(context!), () =>
                  Reflect.apply(callback as Callable, this, args),
                );
              }
              return target.call(receiver, carried, ...rest);
            },
          });
        }),
      ),
    );
  },
};
