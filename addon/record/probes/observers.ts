import { currentContext } from '../core/causes';
import type { Context } from '../core/context';
import { describeElement } from '../core/describe-element';
import { patchConstructor, patchMethod, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { isStoryCode, startTask, type Task } from '../core/tasks';
import { inputContext } from './inputs';

type Observer = { observe(target: Element): void; disconnect(): void };
type Entries = { target?: EventTarget }[];

function watchCallback(recorder: Recorder, type: string, contextOf: (observer: object) => Context | undefined): Undo {
  return patchConstructor(type, ([callback, ...rest], build) => {
    if (typeof callback !== 'function') return build([callback, ...rest]);
    const isFromStory = isStoryCode(recorder.observe('observer', () => currentContext(recorder)) ?? { owner: 'app' });
    function observed(this: unknown, ...args: [Entries, unknown]): unknown {
      const context = recorder.observe('observer', (run) =>
        isFromStory
          ? (contextOf(observer) ?? inputContext(recorder, run, { owner: 'app' }, { type, target: args[0][0]?.target }))
          : undefined,
      );
      const call = (): unknown => Reflect.apply(callback as () => unknown, this, args);
      return context ? recorder.contexts.within(context, call) : call();
    }
    const observer = build([observed, ...rest]);
    return observer;
  });
}

/** These observers first report each element's initial state, which is one-off work. Later reports count as inputs. */
function watchMeasuring(recorder: Recorder, type: string): Undo[] {
  const first = new WeakMap<object, Task>();
  const prototype = (Reflect.get(globalThis, type) as { prototype: Observer } | undefined)?.prototype;
  const { natives } = recorder;
  return [
    watchCallback(recorder, type, (observer) => {
      const task = first.get(observer);
      if (!task || task.hasEnded) return undefined;
      task.end();
      return task.context;
    }),
    patchMethod(prototype, 'observe', (original) => {
      return function observe(...args) {
        original.apply(this, args);
        if (first.get(this)?.hasEnded === false) return;
        const label = recorder.observe('observer', () => `${type} on ${describeElement(args[0])}`);
        const task = label
          ? startTask(recorder, { type: 'observer', label, entryPoint: observe, lazy: true })
          : undefined;
        if (!task) return;
        first.set(this, task);
        // The first report arrives with the next frame or right after it, unless the element has no box.
        natives.afterFrames(() => task.end('cancelled'));
      };
    }),
    patchMethod(prototype, 'disconnect', (original) => {
      return function () {
        original.call(this);
        first.get(this)?.end('cancelled');
      };
    }),
  ];
}

export const observerProbe: Probe = {
  name: 'observer',
  install: (recorder) =>
    undoAll([
      ...['ResizeObserver', 'IntersectionObserver'].flatMap((type) => watchMeasuring(recorder, type)),
      watchCallback(recorder, 'PerformanceObserver', () => undefined),
      // Its callback runs in a microtask, so its cause is the code that changed the DOM.
      watchCallback(recorder, 'MutationObserver', () =>
        currentContext(recorder).cause ? currentContext(recorder) : undefined,
      ),
    ]),
};
