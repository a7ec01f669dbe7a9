import { recordError } from '../core/errors';
import { patchMethod, watchProperty } from '../core/patch';
import type { Recording } from '../core/recording';
import { buildOf } from './builds';
import { commitUnderWay } from './contexts';
import { FLAG, type Fiber, type FiberRoot, type Renderer } from './internals';
import type { ReactState, RootState } from './state';
import { watchUntrackedRoot } from './untracked-roots';
import { onPing, onScheduled } from './updates';

function watchLanes(react: ReactState, state: RootState, lanes: Set<Fiber>[], updaters: Set<Fiber>): void {
  // When React restarts a render it adds the earlier fibers again, always from this loop. Those are not new updates.
  let restoring = false;
  updaters.forEach = function (this: Set<Fiber>, callback) {
    restoring = true;
    try {
      Set.prototype.forEach.call(this, callback);
    } finally {
      restoring = false;
    }
  };
  lanes.forEach((fibers, index) => {
    const lane = 1 << index;
    fibers.add = function add(this: Set<Fiber>, fiber) {
      if (!restoring) {
        react.liveRoots.add(state);
        react.recorder.observe('React', (run) => onScheduled(react, run, state, fiber, lane, add));
      }
      return Set.prototype.add.call(this, fiber) as Set<Fiber>;
    };
    // React empties a lane's set as it begins to render that lane.
    fibers.clear = function (this: Set<Fiber>) {
      for (const update of state.scheduled) if (update.lane === lane) update.rendering = true;
      react.rendering = state;
      react.hasUncommittedWork = true;
      Set.prototype.clear.call(this);
    };
  });
}

/** React adds each promise that a render throws to `pingCache`, and removes it right before its act check. */
function watchPings(react: ReactState, state: RootState): void {
  watchProperty(state.root, 'pingCache', (cache) => {
    patchMethod(cache ?? undefined, 'set', (set) => {
      return function (promise, lanes) {
        // A lazy component suspends before it has a fiber that could render.
        const fiber = react.lastRendered;
        const thrower = fiber && fiber.flags & FLAG.incomplete ? fiber : undefined;
        state.suspended.set(promise, { fiber: thrower, run: react.recorder.run?.key });
        return set.call(this, promise, lanes);
      };
    });
    const throwers = new WeakMap<object, Fiber | undefined>();
    patchMethod(cache ?? undefined, 'delete', (remove) => {
      return function ping(promise) {
        // A promise pings once for each set of lanes that suspended on it.
        const waiting = state.suspended.get(promise);
        if (waiting) throwers.set(promise, waiting.fiber);
        state.suspended.delete(promise);
        if (react.liveRoots.has(state))
          react.recorder.observe('React', (run) => onPing(react, run, state, throwers.get(promise)));
        return remove.call(this, promise);
      };
    });
  });
}

export function watchRoot(react: ReactState, root: FiberRoot, renderer: Renderer | undefined): RootState {
  let state = react.roots.get(root);
  if (state) return state;
  const { pendingUpdatersLaneMap: lanes, memoizedUpdaters: updaters } = root;
  const isTracked = Array.isArray(lanes) && updaters instanceof Set;
  const isKnown = isTracked || renderer?.rendererPackageName === 'react-test-renderer';
  state = { root, build: isKnown ? buildOf(react, renderer) : undefined, scheduled: [], suspended: new Map() };
  react.roots.set(root, state);
  if (react.recorder.askLibraries((library) => library.ownsContainer?.(root.containerInfo))) {
    (react.hostRoots ??= new WeakSet()).add(root);
    return state;
  }
  if (!state.build) return state;
  if (isTracked) watchLanes(react, state, lanes, updaters);
  else watchUntrackedRoot(react, state, renderer!);
  watchPings(react, state);
  patchMethod(root, 'onCaughtError', (report) => (error, info) => {
    recordError(
      react.recorder,
      'caught',
      error,
      react.recorder.observe('React', (run) => commitUnderWay(react, run).cause?.()?.id),
    );
    report.call(root, error, info);
  });
  return state;
}

/** Whether React has a pending render or commit that is not waiting for anything else. */
export const hasWorkAhead = ({ liveRoots }: ReactState): boolean =>
  [...liveRoots].some(
    ({ root }) => (root.pendingLanes & (~root.suspendedLanes | root.pingedLanes)) !== 0 || root.timeoutHandle !== -1,
  );

export const isSuspended = ({ liveRoots }: ReactState, run: Recording): boolean =>
  [...liveRoots].some(({ suspended }) => [...suspended.values()].some((waiting) => waiting.run === run.key));
