import type { EventOf } from '../../trace/events';
import { observe, type Recording } from '../recording';
import { follow, lazily, scopes, type Scope } from '../scope';
import { commitUnderWay, isAheadOfCommit, lastCommit, renderScope } from './commits';
import { instanceOf, ofComponent, type Instance } from './instances';
import { isComponent, TAG, type Fiber } from './internals';
import { renderers } from './renderers';

type EffectType = EventOf<'effect'>['type'];

/** The fiber whose component, effect or lifecycle method React is running. */
export function fiberAtWork(): Fiber | undefined {
  for (const renderer of renderers.values()) {
    const fiber = renderer.getCurrentFiber?.();
    // React 19 makes an element current while its event handlers run, and React 18 can leave a root current.
    if (fiber && isComponent(fiber)) return fiber;
  }
  return undefined;
}

/** It belongs to an earlier story, which is being taken down or is still on screen while this one loads. */
export const isStale = (run: Recording, { lineage, state }: Instance): boolean =>
  lineage !== run.key.lineage && (!run.mounted || state === 'unmounted');

function effectScope(run: Recording, instance: Instance, type: EffectType, parent: Scope): Scope {
  if (isStale(run, instance)) return { owner: 'app', stale: true, fiber: fiberAtWork() };
  return follow(parent, {
    cause: lazily(() =>
      observe('React', (now) => now.add('effect', { cause: parent.cause?.()?.id, type, ...ofComponent(instance) })),
    ),
    starter: { name: instance.name, id: instance.id },
    fiber: fiberAtWork(),
  });
}

const commitScope = (run: Recording): Scope => (isAheadOfCommit() ? commitUnderWay(run) : lastCommit(run));

let recent: { fiber: WeakRef<Fiber>; after: Scope | undefined; isAhead: boolean; scope: Scope } | undefined;

/** The scope of code that React runs with no wrapper of ours: a render or a lifecycle method. */
export function scopeOfFiber(run: Recording, fiber: Fiber): Scope {
  const isAhead = isAheadOfCommit();
  const after = lastCommit(run);
  if (recent?.fiber.deref() === fiber && recent.after?.cause === after.cause && recent.isAhead === isAhead)
    return recent.scope;
  const instance = instanceOf(fiber);
  const isRender = isAhead && fiber.tag !== TAG.class;
  const scope = isRender
    ? effectScope(run, instance, 'render', renderScope(run))
    : effectScope(
        run,
        instance,
        instance.state === 'unmounted' ? 'cleanup' : isAhead ? 'layout' : 'passive',
        commitScope(run),
      );
  recent = { fiber: new WeakRef(fiber), after, isAhead, scope };
  return scope;
}

/** The same effect, run in a scope of its own, so that what it starts is put down to it even after an `await`. */
export function watchEffect<Args extends unknown[]>(
  create: (...args: Args) => unknown,
  type: 'layout' | 'passive',
): (...args: Args) => unknown {
  return (...args) => {
    const fiber = fiberAtWork();
    const instance = fiber && observe('React', () => instanceOf(fiber));
    if (!instance) return create(...args);
    const runAs = (as: EffectType, work: () => unknown): unknown => {
      const scope = observe('React', (run) =>
        effectScope(run, instance, as, type === 'layout' ? commitScope(run) : lastCommit(run)),
      );
      return scope ? scopes.within(scope, work) : work();
    };
    const cleanUp = runAs(type, () => create(...args));
    return typeof cleanUp === 'function' ? () => runAs('cleanup', cleanUp as () => unknown) : cleanUp;
  };
}
