import { recordError } from '../probes/errors';
import { patchMethod, watchProperty } from '../patch';
import { active, observe, type Recording } from '../recording';
import type { RunKey } from '../scope';
import { commitUnderWay, renderBegan } from './commits';
import { lastRendered } from './hooks';
import { findElements } from './instances';
import { FLAG, type Fiber, type FiberRoot, type Renderer } from './internals';
import { observedBy, type Observed } from './renderers';
import { onPing, onScheduled, type Scheduled } from './updates';

export interface RootState {
  root: FiberRoot;
  /** Absent when React's updates cannot be seen. */
  react: Observed | undefined;
  /** Recorded updates that no commit has shown yet. */
  scheduled: Scheduled[];
  /** What components are suspended on. */
  suspended: Map<object, { fiber?: Fiber; run?: RunKey }>;
}

const states = new WeakMap<FiberRoot, RootState>();
/** The roots that show something, or are about to. */
export const liveRoots = new Set<RootState>();

function watchLanes(state: RootState, lanes: Set<Fiber>[], updaters: Set<Fiber>): void {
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
        liveRoots.add(state);
        observe('React', (run) => onScheduled(run, state, fiber, lane, add));
      }
      return Set.prototype.add.call(this, fiber) as Set<Fiber>;
    };
    // React empties a lane's set as it begins to render that lane.
    fibers.clear = function (this: Set<Fiber>) {
      for (const update of state.scheduled) if (update.lane === lane) update.rendering = true;
      renderBegan(state);
      Set.prototype.clear.call(this);
    };
  });
}

/** React files each promise that a render throws in `pingCache`, and takes it out right before its act check. */
function watchPings(state: RootState): void {
  watchProperty(state.root, 'pingCache', (cache) => {
    patchMethod(cache ?? undefined, 'set', (set) => {
      return function (promise, lanes) {
        // A lazy component suspends before it has a fiber that could render.
        const fiber = lastRendered();
        const thrower = fiber && fiber.flags & FLAG.incomplete ? fiber : undefined;
        state.suspended.set(promise, { fiber: thrower, run: active.run?.key });
        return set.call(this, promise, lanes);
      };
    });
    const throwers = new WeakMap<object, Fiber | undefined>();
    patchMethod(cache ?? undefined, 'delete', (remove) => {
      return function ping(promise) {
        // One promise pings once for each set of lanes that met it.
        const waiting = state.suspended.get(promise);
        if (waiting) throwers.set(promise, waiting.fiber);
        state.suspended.delete(promise);
        if (liveRoots.has(state)) observe('React', (run) => onPing(run, state, throwers.get(promise)));
        return remove.call(this, promise);
      };
    });
  });
}

export function watchRoot(root: FiberRoot, renderer: Renderer | undefined): RootState {
  let state = states.get(root);
  if (state) return state;
  const { pendingUpdatersLaneMap: lanes, memoizedUpdaters: updaters } = root;
  const isKnown = Array.isArray(lanes) && updaters instanceof Set;
  state = { root, react: isKnown ? observedBy(renderer) : undefined, scheduled: [], suspended: new Map() };
  states.set(root, state);
  if (!isKnown || !state.react) return state;
  watchLanes(state, lanes, updaters);
  watchPings(state);
  patchMethod(root, 'onCaughtError', (report) => (error, info) => {
    recordError(
      'caught',
      error,
      observe('React', (run) => commitUnderWay(run).cause?.()?.id),
    );
    report.call(root, error, info);
  });
  return state;
}

/** Whether React has a render or a commit ahead of it that waits for nothing else. */
export const isReactBusy = (): boolean =>
  [...liveRoots].some(
    ({ root }) => (root.pendingLanes & (~root.suspendedLanes | root.pingedLanes)) !== 0 || root.timeoutHandle !== -1,
  );

export const isSuspended = (run: Recording): boolean =>
  [...liveRoots].some(({ suspended }) => [...suspended.values()].some((waiting) => waiting.run === run.key));

export const elementsOf = (instance: number): Element[] =>
  findElements(
    [...liveRoots].map(({ root }) => root.current),
    instance,
  );

/** Lets go of what a finished run left in roots that outlive it. */
export function forgetRun(): void {
  for (const state of liveRoots) {
    state.scheduled = [];
    state.suspended.clear();
  }
}
