import { patchMethod } from '../patch';
import { observe } from '../recording';
import { instanceOf, type Instance } from './instances';
import type { Fiber, ReactModule } from './internals';
import { dispatchFrom, type Dispatch } from './updates';

interface ClassInstance {
  _reactInternals?: Fiber;
  state?: unknown;
  setState(partial: unknown, callback?: unknown): void;
  forceUpdate(callback?: unknown): void;
}

const recordedInstance = (component: ClassInstance): Instance | undefined =>
  observe('React', () => component._reactInternals && instanceOf(component._reactInternals));

const watched = new WeakSet<object>();

export function watchClasses({ Component, PureComponent }: ReactModule): void {
  for (const prototype of [Component.prototype, PureComponent.prototype] as ClassInstance[]) {
    if (watched.has(prototype)) continue;
    watched.add(prototype);

    patchMethod(prototype, 'setState', (original) => {
      return function setState(partial, callback) {
        const instance = recordedInstance(this);
        if (!instance) return original.call(this, partial, callback);
        const call: Dispatch = { type: 'class', action: partial, below: setState };
        if (typeof partial !== 'function') call.computed = { previous: this.state, next: partial };
        function updater(this: unknown, previous: unknown, props: unknown): unknown {
          const next: unknown = Reflect.apply(partial as () => unknown, this, [previous, props]);
          call.computed = { previous, next };
          return next;
        }
        dispatchFrom(call, instance, () => original.call(this, call.computed ? partial : updater, callback));
      };
    });

    patchMethod(prototype, 'forceUpdate', (original) => {
      return function forceUpdate(callback) {
        const instance = recordedInstance(this);
        if (!instance) return original.call(this, callback);
        dispatchFrom({ type: 'force', action: undefined, below: forceUpdate }, instance, () =>
          original.call(this, callback),
        );
      };
    });
  }
}
