// A renderer built without DevTools' updater tracking, such as react-test-renderer, has no updater sets to watch. It
// still writes `pendingLanes` for each update right before its act check, and reads `timeoutHandle` as a render begins.
import { callersOf, originOf } from '../core/callers';
import { watchProperty } from '../core/patch';
import { captureStack } from '../core/site';
import { knownInstance } from './instances';
import { isComponent, type Fiber, type Renderer } from './internals';
import type { ReactState, RootState } from './state';
import { onScheduled } from './updates';

/** The names of the two innermost callers. Only React touches a root, so both are React functions. */
const reactCallers = (): string[] =>
  callersOf(captureStack(undefined, 6))
    .filter(({ url }) => originOf(url) !== 'recorder')
    .slice(0, 2)
    .map(({ name }) => name);

/** Outside a render, all hooks are the same function, which throws. */
function isInRender({ currentDispatcherRef: shared }: Renderer): boolean {
  const dispatcher = shared?.H ?? shared?.current;
  return Boolean(dispatcher) && dispatcher!.useRef !== dispatcher!.useMemo;
}

function withUpdates(first: Fiber | null, found: Fiber[] = []): Fiber[] {
  for (let fiber = first; fiber; fiber = fiber.sibling) {
    if (fiber.lanes !== 0 && isComponent(fiber)) found.push(fiber);
    withUpdates(fiber.child, found);
  }
  return found;
}

/** React marks the fiber before the root. So if no setter identifies the component, we use the newly marked fiber. */
function updatedFiber(react: ReactState, state: RootState): Fiber {
  const { root, scheduled } = state;
  if (state.isGivenElement) return root.current;
  if (react.dispatching) return react.dispatching.instance.fiber;
  const marked = withUpdates(root.current);
  const isNew = (fiber: Fiber): boolean => !scheduled.some(({ instance }) => instance === knownInstance(react, fiber));
  return marked.find(isNew) ?? marked[0] ?? root.current;
}

export function watchUntrackedRoot(react: ReactState, state: RootState, renderer: Renderer): void {
  const { root } = state;
  watchProperty(root, 'pendingLanes', function onMarked(lanes, before) {
    if (reactCallers()[1] !== 'scheduleUpdateOnFiber' || isInRender(renderer)) return;
    react.liveRoots.add(state);
    react.recorder.observe('React', (run) => {
      const fiber = updatedFiber(react, state);
      const candidates = lanes & ~before || fiber.lanes & lanes || lanes;
      onScheduled(react, run, state, fiber, candidates & -candidates, onMarked as () => void);
    });
    state.isGivenElement = false;
  });

  let { timeoutHandle } = root;
  Object.defineProperty(root, 'timeoutHandle', {
    set: (handle: unknown) => (timeoutHandle = handle),
    get() {
      if (reactCallers()[0] !== 'prepareFreshStack') return timeoutHandle;
      for (const update of state.scheduled) update.rendering = true;
      react.rendering = state;
      react.hasUncommittedWork = true;
      return timeoutHandle;
    },
  });
}
