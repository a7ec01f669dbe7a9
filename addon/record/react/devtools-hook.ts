import { patchMethod } from '../patch';
import { onCommit, onUnmount } from './commits';
import type { Fiber, FiberRoot, Renderer } from './internals';
import { addRenderer, renderers } from './renderers';
import { watchRoot } from './roots';
import { withoutRecording } from './updates';

const GLOBAL = '__REACT_DEVTOOLS_GLOBAL_HOOK__';

interface DevToolsHook {
  isDisabled?: boolean;
  supportsFiber?: boolean;
  renderers?: Map<unknown, Renderer>;
  inject?(renderer: Renderer): unknown;
  onScheduleFiberRoot?(id: unknown, root: FiberRoot, ...rest: unknown[]): void;
  onCommitFiberRoot?(id: unknown, root: FiberRoot, ...rest: unknown[]): void;
  onCommitFiberUnmount?(id: unknown, fiber: Fiber): void;
}

/** The hook to add to. React DevTools shares the top window's, which must not keep this frame alive. */
function ownHook(): DevToolsHook {
  const existing = Reflect.get(window, GLOBAL) as DevToolsHook | undefined;
  const hook: DevToolsHook =
    existing && !existing.isDisabled ? Object.create(existing) : { supportsFiber: true, renderers: new Map() };
  // In the top window the extension defines the global as read-only.
  return Reflect.set(window, GLOBAL, hook) && Reflect.get(window, GLOBAL) === hook ? hook : existing!;
}

/** `onRefresh` is called when Fast Refresh is about to swap components in. */
export function installReactProbe(onRefresh: () => void): void {
  const hook = ownHook();
  const { inject, onScheduleFiberRoot, onCommitFiberRoot, onCommitFiberUnmount } = hook;

  const ours: DevToolsHook = {
    inject(renderer) {
      const id = inject ? inject.call(this, renderer) : renderers.size + 1;
      if (!inject) hook.renderers?.set(id, renderer);
      addRenderer(id, renderer);
      patchMethod(renderer, 'scheduleRefresh', (refresh) => (root, update) => {
        onRefresh();
        withoutRecording(() => refresh.call(renderer, root, update));
      });
      return id;
    },
    onScheduleFiberRoot(id, root, ...rest) {
      watchRoot(root, renderers.get(id));
      onScheduleFiberRoot?.call(this, id, root, ...rest);
    },
    onCommitFiberRoot(id, root, ...rest) {
      onCommit(root, renderers.get(id));
      onCommitFiberRoot?.call(this, id, root, ...rest);
    },
    onCommitFiberUnmount(id, fiber) {
      onUnmount(fiber);
      onCommitFiberUnmount?.call(this, id, fiber);
    },
  };
  for (const [key, value] of Object.entries(ours)) {
    Object.defineProperty(hook, key, { value, writable: true, configurable: true, enumerable: true });
  }
}
