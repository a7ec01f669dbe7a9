import type { EventOf, UpdateEvent } from '../../trace/events';
import type { Context, Mount, RunKey } from '../core/context';
import type { Write } from '../core/overwrites';
import type { Undo } from '../core/patch';
import type { Recorder } from '../core/recorder';
import type { Site, Stack } from '../core/site';
import type { Callable, Fiber, FiberRoot, Renderer } from './internals';

/** One mounted copy of a component. React keeps two fibers for it. */
export interface Instance {
  id: number;
  name: string;
  /** One of the wrappers that the host puts around a story. */
  isWrapper: boolean;
  /** It is in a root that the host renders for itself. */
  belongsToHost: boolean;
  mount: Mount | undefined;
  state: 'new' | 'mounted' | 'unmounted';
  /** The fiber that last rendered in a commit. */
  fiber: Fiber;
  /** One of its effects has returned a clean-up, or it has `componentWillUnmount`. */
  cleansUp?: boolean;
  mountEvent?: EventOf<'mount'>;
  /** The first few different values that it was given after its unmount. */
  droppedValues?: unknown[];
  /** For each hook or field, the update that stored the response to the latest request. */
  writes?: Map<number | string | undefined, Write & { update: number; request: number; run: RunKey }>;
}

/** The state that one hook of one instance holds. */
export interface Cell {
  instance: Instance;
  type: UpdateEvent['type'];
  position: number;
  declared: Stack;
  /** As of the latest render. */
  value: unknown;
  /** Updates that no commit has shown yet. */
  queued: number;
  lastShown?: string;
  /** What the next of those updates starts from. */
  latest?: unknown;
  /** How many stacks have been captured for its updates. */
  stacks: number;
  /** Its latest updates that had one cause. */
  burst?: { cause: number | undefined; length: number; site: Site };
}

/** A call of a setter, a `dispatch`, `setState` or `forceUpdate`. */
export interface Dispatch {
  type: UpdateEvent['type'];
  instance: Instance;
  cell?: Cell;
  /** See `Site.constructed`. */
  constructed?: Stack;
  action: unknown;
  /** The function that the application called. */
  below: (...args: never[]) => unknown;
  computed?: { previous: unknown; next: unknown };
  scheduled?: boolean;
  /** Set if a stack should be captured for its event. */
  site?: Site;
}

export interface Scheduled {
  event: UpdateEvent;
  instance: Instance;
  context: Context;
  lane: number;
  /** React has begun a render that includes it. */
  rendering: boolean;
  call?: Dispatch;
  stores?: Map<number, unknown>;
}

/** A development build whose internals are known. */
export interface Build {
  isInAct(): boolean;
  isInTransition(): boolean;
}

export interface RootState {
  root: FiberRoot;
  /** Absent when React's updates cannot be seen. */
  build: Build | undefined;
  /** Recorded updates that no commit has shown yet. */
  scheduled: Scheduled[];
  /** The last element that it was given is `null`, as on an unmount. */
  isEmptied?: boolean;
  /** It has been given an element, and React has yet to mark it for that. */
  isGivenElement?: boolean;
  /** What components are suspended on. */
  suspended: Map<object, { fiber?: Fiber; run?: RunKey }>;
}

/** All that the React probe remembers. */
export class ReactState {
  /** For what is patched as React loads and renders. A root's patches go with the root. */
  readonly undos: Undo[] = [];
  /** The dispatchers and prototypes that have been patched. */
  readonly patched = new WeakSet<object>();
  readonly renderers = new Map<unknown, Renderer>();
  /** The URLs of the scripts that they loaded from. */
  readonly rendererScripts = new Set<string>();
  /** By `currentDispatcherRef`, which the renderers of one copy of React share. */
  readonly builds = new WeakMap<object, Build>();
  readonly actQueues: (() => unknown[] | null | undefined)[] = [];
  readonly roots = new WeakMap<FiberRoot, RootState>();
  /** The roots that the host renders for itself, once there is one. Nothing in them is recorded. */
  hostRoots?: WeakSet<FiberRoot>;
  /** The roots that show something, or are about to. */
  readonly liveRoots = new Set<RootState>();
  readonly instances = new WeakMap<Fiber, Instance>();
  lastInstanceId = 0;
  /** Where each hook is called, by component and position, so that a thousand rows cost one stack. */
  readonly declarations = new WeakMap<object, Stack[]>();
  /** By the prototype of a class component: the stack of its first construction. */
  readonly constructions = new WeakMap<object, Stack>();
  /** What the hooks hand out in place of React's setters, and give React in place of a store's `subscribe`. */
  readonly setters = new WeakMap<Callable, { cell?: Cell; setter: Callable }>();
  readonly subscribers = new WeakMap<Callable, Callable>();

  /** The call that React is handling. */
  dispatching?: Dispatch;
  /** Fast Refresh is scheduling its renders, which are no updates of the story's. */
  isRefreshing = false;
  /** React has rendered or unmounted something since its last commit. */
  isAhead = false;
  /** The root that has begun to render and not committed yet. */
  rendering?: RootState;
  lastRendered?: Fiber;
  commitUnderWay?: Context;
  lastCommit?: Context;
  /** The unmounts whose commit's passive clean-ups React has not run yet. */
  unmounts: EventOf<'unmount'>[] = [];
  /** A component that the commit under way removes or renders has a clean-up. */
  mayCleanUp = false;
  /** The latest context that was worked out for a fiber. */
  recent?: { fiber: WeakRef<Fiber>; after: Context; isAhead: boolean; context: Context };

  constructor(readonly recorder: Recorder) {}

  /** Lets go of what a finished run left here, and in roots that outlive it. */
  forgetRun(): void {
    this.rendering = this.lastRendered = this.commitUnderWay = this.lastCommit = undefined;
    this.unmounts = [];
    for (const root of this.liveRoots) {
      root.scheduled = [];
      root.suspended.clear();
    }
  }
}
