// The internals of React 18 and 19 that the recorder relies on. No code outside this folder uses them.

export interface Hook {
  memoizedState: unknown;
  queue: { dispatch?: unknown; getSnapshot?: unknown } | null;
  next: Hook | null;
}

/** A node in a circular linked list. */
export interface Effect {
  create: unknown;
  deps: unknown[] | null;
  next: Effect;
}

export interface Fiber {
  tag: number;
  mode: number;
  type: unknown;
  flags: number;
  lanes: number;
  stateNode: unknown;
  ref: unknown;
  memoizedState: unknown;
  updateQueue: { lastEffect?: Effect | null } | null;
  memoizedProps: Record<string, unknown> | null;
  pendingProps: Record<string, unknown> | null;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  alternate: Fiber | null;
}

export interface FiberRoot {
  current: Fiber;
  containerInfo: unknown;
  pendingLanes: number;
  suspendedLanes: number;
  pingedLanes: number;
  timeoutHandle: unknown;
  pingCache: WeakMap<object, unknown> | null;
  /** One set for each lane. Development builds add the fiber of every update, right before their own act check. */
  pendingUpdatersLaneMap?: Set<Fiber>[];
  memoizedUpdaters?: Set<Fiber>;
  onCaughtError?: (error: unknown, info: unknown) => void;
}

export type Callable = (...args: unknown[]) => unknown;

export type Dispatcher = Record<string, Callable>;

/** What a renderer hands to the DevTools hook. */
export interface Renderer {
  version?: string;
  reconcilerVersion?: string;
  rendererPackageName?: string;
  /** 1 in development builds. */
  bundleType?: number;
  /** React 19's shared internals, or React 18's holder of the dispatcher. */
  currentDispatcherRef?: {
    H?: Dispatcher | null;
    T?: unknown;
    actQueue?: unknown[] | null;
    current?: Dispatcher | null;
  };
  getCurrentFiber?: (() => Fiber | null) | null;
  scheduleRefresh?: (root: unknown, update: unknown) => void;
}

/** The `react` module. */
export interface ReactModule {
  Component: { prototype: object };
  PureComponent: { prototype: object };
  __SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED?: {
    ReactCurrentDispatcher?: object;
    ReactCurrentActQueue?: { current: unknown[] | null };
    ReactCurrentBatchConfig?: { transition: unknown };
  };
}

export const TAG = {
  function: 0,
  class: 1,
  indeterminate: 2,
  root: 3,
  host: 5,
  provider: 10,
  forwardRef: 11,
  memo: 14,
  simpleMemo: 15,
};
export const FLAG = { performedWork: 1, incomplete: 32768 };

export const isComponent = ({ tag }: Fiber): boolean =>
  tag <= TAG.indeterminate || tag === TAG.forwardRef || tag === TAG.simpleMemo;

/** Whether the fiber is in a root that `ReactDOM.render` created. */
export const isLegacy = ({ mode }: Fiber): boolean => (mode & 1) === 0;

export function hooksOf(fiber: Fiber): Hook[] {
  const hooks: Hook[] = [];
  if (fiber.tag === TAG.class || !isComponent(fiber)) return hooks;
  for (let hook = fiber.memoizedState as Hook | null; hook; hook = hook.next) hooks.push(hook);
  return hooks;
}

/** Matches the hook that holds this effect. */
export const holdsEffect =
  (create: unknown) =>
  ({ memoizedState }: Hook): boolean =>
    (memoizedState as Partial<Effect> | null | undefined)?.create === create;

export function effectsOf(fiber: Fiber | null): Effect[] {
  const last = fiber?.updateQueue?.lastEffect;
  const effects: Effect[] = [];
  for (let effect = last?.next; effect; effect = effect === last ? undefined : effect.next) effects.push(effect);
  return effects;
}

export const hasState = (fiber: Fiber): boolean =>
  fiber.tag === TAG.class ? fiber.memoizedState !== null : hooksOf(fiber).some(({ queue }) => queue?.dispatch);

export const hasEffects = (fiber: Fiber): boolean => fiber.tag === TAG.class || Boolean(fiber.updateQueue?.lastEffect);

export const hasUnmountMethod = ({ tag, stateNode }: Fiber): boolean =>
  tag === TAG.class && 'componentWillUnmount' in (stateNode as object);

function ownHandlers(element: EventTarget, types: readonly string[]): unknown[] {
  const key = Object.keys(element).find((name) => name.startsWith('__reactProps$'));
  const props = Object.entries((key && Reflect.get(element, key)) ?? {});
  return props.flatMap(([name, value]) =>
    value && types.includes(/^on(.+?)(?:Capture)?$/.exec(name)?.[1]!.toLowerCase() ?? '') ? [value] : [],
  );
}

/** Whether an element has a prop such as `onTransitionEnd` for one of these events. */
export const handles = (element: EventTarget, types: readonly string[]): boolean =>
  ownHandlers(element, types).length > 0;

export function handlersOf(target: Element, type: string): unknown[] | undefined {
  const handlers: unknown[] = [];
  // React calls `onChange` for an `input` event, and for a click on a checkbox.
  for (let element: Element | null = target; element; element = element.parentElement)
    handlers.push(...ownHandlers(element, [type, 'change']));
  // A click on a submit button, or Enter in a field, submits the form with no event that we could record.
  const { form, type: kind } = (target.closest('button, input') ?? {}) as Partial<HTMLButtonElement>;
  if (form && kind !== 'button') handlers.push(...ownHandlers(form, ['submit']));
  return handlers.length > 0 && target.isConnected ? handlers : undefined;
}
