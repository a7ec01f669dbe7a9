import type { UpdateEvent } from '../../trace/events';
import { patchMethod, watchProperty } from '../patch';
import { active, observe } from '../recording';
import { captureStack, type Stack } from '../site';
import { renderBegan } from './commits';
import { fiberAtWork, watchEffect } from './effects';
import { instanceOf } from './instances';
import { hooksOf, type Dispatcher, type Fiber, type Hook, type Renderer } from './internals';
import { dispatchFrom, type Cell, type Dispatch } from './updates';

// React says which component an update is for, but not which of its hooks or with what value.
// So the hooks hand out setters that say it, each as stable as the one that it wraps.

type Callable = (...args: unknown[]) => unknown;

const SETTER_HOOKS: Record<string, UpdateEvent['type']> = {
  useState: 'state',
  useReducer: 'reducer',
  useTransition: 'transition',
  useActionState: 'action',
  useFormState: 'action',
  useOptimistic: 'optimistic',
};

let rendered: Fiber | undefined;
export const lastRendered = (): Fiber | undefined => rendered;
export const forgetRendered = (): void => (rendered = undefined);

/** Where each hook is called, by component and position, so that a thousand rows cost one stack. */
const declarations = new WeakMap<object, Stack[]>();

export const declarationOf = (fiber: Fiber, position: number): Stack | undefined =>
  declarations.get(fiber.type as object)?.[position];

function declare(fiber: Fiber, isOwn: (hook: Hook) => boolean, hook: Callable): Pick<Cell, 'position' | 'declared'> {
  const position = hooksOf(fiber).findIndex(isOwn);
  let stacks = declarations.get(fiber.type as object);
  if (!stacks) declarations.set(fiber.type as object, (stacks = []));
  return { position, declared: (stacks[position] ??= flatten(captureStack(hook))) };
}

/** An unformatted stack holds on to the functions in it, and these are kept for as long as the component's code. */
const flatten = ({ stack }: Stack): Stack => ({ stack });

const setters = new WeakMap<Callable, { cell?: Cell; setter: Callable }>();

function wrapSetter(cell: Cell, dispatch: Callable): Callable {
  return function setter(...args) {
    if (!active.run) return dispatch(...args);
    const call: Dispatch = { cell, type: cell.type, action: args[0], below: setter };
    if (cell.type === 'state' && typeof args[0] === 'function') {
      // React calls an updater when it sees fit, and nobody else may.
      const updater = args[0] as (previous: unknown) => unknown;
      args[0] = (previous: unknown) => {
        const next = updater(previous);
        call.computed = { previous, next };
        return next;
      };
    }
    return dispatchFrom(call, cell.instance, () => dispatch(...args));
  };
}

function watchSetterHook(dispatcher: Dispatcher, name: string, type: UpdateEvent['type']): void {
  patchMethod(dispatcher, name, (original) => {
    return function hook(...args) {
      const result = original.apply(this, args) as [unknown, Callable];
      const dispatch = result?.[1];
      // The state that React keeps for a form's action has no setter.
      if (typeof dispatch !== 'function') return result;
      let known = setters.get(dispatch);
      if (!known) {
        const fiber = fiberAtWork();
        const cell =
          fiber &&
          observe('React', (): Cell => {
            const { position, declared } = declare(
              fiber,
              ({ queue, memoizedState }) => queue?.dispatch === dispatch || memoizedState === dispatch,
              hook,
            );
            return { instance: instanceOf(fiber), type, position, declared, value: undefined, queued: 0, stacks: 0 };
          });
        known = { cell, setter: cell ? wrapSetter(cell, dispatch) : dispatch };
        setters.set(dispatch, known);
      }
      if (known.cell) known.cell.value = result[0];
      result[1] = known.setter;
      return result;
    };
  });
}

const subscribers = new WeakMap<Callable, Callable>();

function watchHooks(dispatcher: Dispatcher): void {
  for (const [name, type] of Object.entries(SETTER_HOOKS)) watchSetterHook(dispatcher, name, type);

  for (const [name, type] of [
    ['useEffect', 'passive'],
    ['useLayoutEffect', 'layout'],
  ] as const) {
    patchMethod(dispatcher, name, (original) => {
      return function (...args) {
        if (active.run && typeof args[0] === 'function') args[0] = watchEffect(args[0] as Callable, type);
        // The render that follows a resolved promise is announced in no other way.
        renderBegan();
        return original.apply(this, args);
      };
    });
  }

  patchMethod(dispatcher, 'useSyncExternalStore', (original) => {
    return function hook(...args) {
      const [subscribe, getSnapshot] = args as Callable[];
      if (typeof subscribe === 'function') {
        if (!subscribers.has(subscribe)) subscribers.set(subscribe, watchEffect(subscribe, 'passive'));
        args[0] = subscribers.get(subscribe);
      }
      const value = original.apply(this, args);
      const fiber = fiberAtWork();
      if (fiber && !fiber.alternate)
        observe('React', () => declare(fiber, ({ queue }) => queue?.getSnapshot === getSnapshot, hook));
      return value;
    };
  });
}

const watched = new WeakSet<object>();

export function watchDispatcher(shared: NonNullable<Renderer['currentDispatcherRef']>): void {
  if (watched.has(shared)) return;
  watched.add(shared);
  watchProperty(shared, 'H' in shared ? 'H' : 'current', (dispatcher) => {
    const fiber = dispatcher && fiberAtWork();
    // With no fiber at work it is not React's own: DevTools sets one to inspect a component.
    if (!fiber) return;
    rendered = fiber;
    if (watched.has(dispatcher)) return;
    watched.add(dispatcher);
    watchHooks(dispatcher);
  });
}
