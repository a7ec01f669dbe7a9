import type { EventOf } from '../../trace/events';
import { takeSights } from '../probes/sights';
import { eventScopes } from '../probes/inputs';
import { observe, type Recording } from '../recording';
import { follow, lazily, scopes, type Scope } from '../scope';
import { instanceOf, knownInstance, ofComponent } from './instances';
import { FLAG, isComponent, type Fiber, type FiberRoot, type Renderer } from './internals';
import { versionOf, whyUnobserved } from './renderers';
import { liveRoots, watchRoot, type RootState } from './roots';
import { takeCommitted, type Scheduled } from './updates';

/** The root that has begun to render and not committed yet. */
let rendering: RootState | undefined;
/** React has rendered or unmounted something since its last commit. */
let isAhead = false;
let underWay: Scope | undefined;
let last: Scope | undefined;

export function renderBegan(state?: RootState): void {
  rendering = state ?? rendering;
  isAhead = true;
}

export const isAheadOfCommit = (): boolean => isAhead;

/** The scope of whatever made React render: the first update that the render shows. */
export function renderScope(run: Recording): Scope {
  let first: Scheduled | undefined;
  let person = true;
  for (const { scheduled, root } of rendering ? [rendering] : liveRoots) {
    for (const update of scheduled) {
      if (!update.rendering || update.lane & root.suspendedLanes) continue;
      first ??= update;
      person &&= update.scope.person === true;
    }
  }
  if (!first) return { owner: 'app', run: run.key };
  const { scope, event } = first;
  return follow(scope, { run: run.key, cause: () => event, person, starter: undefined });
}

/** The scope of the commit that React is in the middle of. Layout effects need it before React reports the commit. */
export function commitUnderWay(run: Recording): Scope {
  if (underWay?.run !== run.key) {
    const parent = renderScope(run);
    underWay = follow(parent, { cause: lazily(() => run.add('commit', { cause: parent.cause?.()?.id })) });
  }
  return underWay;
}

export const lastCommit = (run: Recording): Scope => (last?.run === run.key ? last : { owner: 'app', run: run.key });

/** Visits the components that rendered or mounted in this commit, and skips the subtrees that React skipped. */
function walk(parent: Fiber, visit: (fiber: Fiber) => void, isNew = false): void {
  if (!isNew && parent.child === parent.alternate?.child) return;
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    const mounts = isNew || fiber.alternate === null;
    if ((mounts || fiber.flags & FLAG.performedWork) && isComponent(fiber)) visit(fiber);
    walk(fiber, visit, mounts);
  }
}

function recordCommit(run: Recording, state: RootState, renderer: Renderer | undefined): void {
  if (renderer) run.react ??= versionOf(renderer);
  if (!state.react) {
    const { reason, fix } = whyUnobserved(renderer);
    run.cannotObserve(reason, fix);
  }
  // An earlier story, still on screen while this one loads.
  if (!run.mounted && !run.rendering && !state.scheduled.length) return;
  run.mounted ||= run.rendering !== undefined && (!state.react || state.scheduled.length > 0);

  const scope = commitUnderWay(run);
  const commit = scope.cause!() as EventOf<'commit'>;
  walk(state.root.current, (fiber) => {
    const instance = instanceOf(fiber);
    instance.fiber = fiber;
    if (instance.state !== 'new') return;
    instance.state = 'mounted';
    if (!instance.isScaffold) run.add('mount', { cause: commit.id, ...ofComponent(instance) });
  });
  takeCommitted(run, state, commit);
  run.change(commit, takeSights(run));

  const event = commit;
  last = follow(scope, { cause: () => event });
  const task = scopes.get() ?? (window.event && eventScopes.get(window.event));
  if (task?.carrier) Object.assign(task, last, { step: undefined });
  run.emit('commit', commit);
}

export function onCommit(root: FiberRoot, renderer: Renderer | undefined): void {
  // A hydrated root, and any root of production React, is first seen here.
  const state = watchRoot(root, renderer);
  observe('React', (run) => recordCommit(run, state, renderer));
  if (root.current.child || root.pendingLanes) liveRoots.add(state);
  else liveRoots.delete(state);
  rendering = underWay = undefined;
  isAhead = false;
}

export function onUnmount(fiber: Fiber): void {
  isAhead = true;
  const instance = isComponent(fiber) ? knownInstance(fiber) : undefined;
  if (instance?.state !== 'mounted') return;
  instance.state = 'unmounted';
  observe('React', (run) => {
    if (instance.isScaffold || instance.lineage !== run.key.lineage) return;
    run.add('unmount', { cause: commitUnderWay(run).cause?.()?.id, ...ofComponent(instance) });
  });
}

/** Lets go of a finished run. */
export function forgetCommits(): void {
  rendering = underWay = last = undefined;
}
