import { callersOf } from '../core/callers';
import { patchMethod, patchValue, undoAll, type Undo } from '../core/patch';
import { captureStack } from '../core/site';
import { onCleanedUp } from './clean-ups';
import { onCommit, onUnmount } from './commits';
import type { Fiber, FiberRoot, Renderer } from './internals';
import { addRenderer } from './renderers';
import { watchRoot } from './roots';
import type { ReactState } from './state';

const GLOBAL = '__REACT_DEVTOOLS_GLOBAL_HOOK__';

interface DevToolsHook {
  isDisabled?: boolean;
  supportsFiber?: boolean;
  renderers?: Map<unknown, Renderer>;
  inject?(renderer: Renderer): unknown;
  onScheduleFiberRoot?(id: unknown, root: FiberRoot, element: unknown): void;
  onCommitFiberRoot?(id: unknown, root: FiberRoot, ...rest: unknown[]): void;
  onCommitFiberUnmount?(id: unknown, fiber: Fiber): void;
  onPostCommitFiberRoot?(id: unknown, root: FiberRoot): void;
}

const watchRefresh = (react: ReactState, renderer: Renderer): Undo =>
  patchMethod(renderer, 'scheduleRefresh', (refresh) => (root, update) => {
    react.recorder.react?.onRefresh?.();
    react.isRefreshing = true;
    try {
      refresh.call(renderer, root, update);
    } finally {
      react.isRefreshing = false;
    }
  });

/** Returns hook methods that notify the probe, and then call the hook's previous methods. */
function methodsFor(react: ReactState, hook: DevToolsHook): DevToolsHook {
  const { inject, onScheduleFiberRoot, onCommitFiberRoot, onCommitFiberUnmount, onPostCommitFiberRoot } = hook;
  const { renderers } = react;
  return {
    inject: function onInject(renderer) {
      for (const { url } of callersOf(captureStack(onInject, 1))) react.rendererScripts.add(url);
      const id = inject ? inject.call(this, renderer) : renderers.size + 1;
      if (!inject) hook.renderers?.set(id, renderer);
      addRenderer(react, id, renderer);
      react.recorder.react?.onRenderer?.();
      react.undos.push(watchRefresh(react, renderer));
      return id;
    },
    onScheduleFiberRoot(id, root, element) {
      const state = watchRoot(react, root, renderers.get(id));
      state.isEmptied = element === null;
      state.isGivenElement = true;
      onScheduleFiberRoot?.call(this, id, root, element);
    },
    onCommitFiberRoot(id, root, ...rest) {
      onCommit(react, root, renderers.get(id));
      onCommitFiberRoot?.call(this, id, root, ...rest);
    },
    onCommitFiberUnmount(id, fiber) {
      onUnmount(react, fiber);
      onCommitFiberUnmount?.call(this, id, fiber);
    },
    onPostCommitFiberRoot(id, root) {
      onCleanedUp(react);
      onPostCommitFiberRoot?.call(this, id, root);
    },
  };
}

export function addToDevTools(react: ReactState): Undo {
  const existing = Reflect.get(globalThis, GLOBAL) as DevToolsHook | undefined;
  // React DevTools shares the top window's hook, which must not keep this frame alive.
  const own: DevToolsHook =
    existing && !existing.isDisabled ? Object.create(existing) : { supportsFiber: true, renderers: new Map() };
  const undo = patchValue(globalThis, GLOBAL, own);
  // In the top window the extension defines the global as read-only.
  const hook = Reflect.get(globalThis, GLOBAL) as DevToolsHook;
  return undoAll([
    undo,
    ...Object.entries(methodsFor(react, hook)).map(([key, method]) => patchValue(hook, key, method)),
  ]);
}
