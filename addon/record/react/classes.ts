import { patchMethod, type Undo } from '../core/patch';
import { captureStack } from '../core/site';
import { instanceOf } from './instances';
import type { Fiber, ReactModule } from './internals';
import type { Dispatch, Instance, ReactState } from './state';
import { dispatchFrom } from './updates';

interface ClassInstance {
  _reactInternals?: Fiber;
  state?: unknown;
  setState(partial: unknown, callback?: unknown): void;
  forceUpdate(callback?: unknown): void;
}

const recordedInstance = (react: ReactState, component: ClassInstance): Instance | undefined =>
  react.recorder.observe('React', () => component._reactInternals && instanceOf(react, component._reactInternals));

/** React's base classes set `updater` in their constructors. The stack at that moment shows where the subclass is. */
function watchConstruction({ constructions }: ReactState, prototype: object): Undo {
  function set(this: object, value: unknown): void {
    Reflect.defineProperty(this, 'updater', { value, configurable: true, enumerable: true, writable: true });
    const type = Object.getPrototypeOf(this) as object;
    if (!constructions.has(type)) constructions.set(type, { stack: captureStack(set).stack });
  }
  if (Object.hasOwn(prototype, 'updater')) return () => {};
  Object.defineProperty(prototype, 'updater', { configurable: true, set });
  return () => void Reflect.deleteProperty(prototype, 'updater');
}

export function watchClasses(react: ReactState, { Component, PureComponent }: ReactModule): void {
  for (const prototype of [Component.prototype, PureComponent.prototype] as ClassInstance[]) {
    if (react.patched.has(prototype)) continue;
    react.patched.add(prototype);

    const constructed = (component: object) => react.constructions.get(Object.getPrototypeOf(component) as object);
    react.undos.push(
      watchConstruction(react, prototype),
      patchMethod(prototype, 'setState', (original) => {
        return function setState(partial, callback) {
          const instance = recordedInstance(react, this);
          if (!instance) return original.call(this, partial, callback);
          const call: Dispatch = {
            type: 'class',
            instance,
            action: partial,
            entryPoint: setState,
            constructed: constructed(this),
          };
          if (typeof partial !== 'function') call.computed = { previous: this.state, next: partial };
          function updater(this: unknown, previous: unknown, props: unknown): unknown {
            const next: unknown = Reflect.apply(partial as () => unknown, this, [previous, props]);
            call.computed = { previous, next };
            return next;
          }
          dispatchFrom(react, call, () => original.call(this, call.computed ? partial : updater, callback));
        };
      }),
      patchMethod(prototype, 'forceUpdate', (original) => {
        return function forceUpdate(callback) {
          const instance = recordedInstance(react, this);
          if (!instance) return original.call(this, callback);
          dispatchFrom(
            react,
            { type: 'force', instance, action: undefined, entryPoint: forceUpdate, constructed: constructed(this) },
            () => original.call(this, callback),
          );
        };
      }),
    );
  }
}
