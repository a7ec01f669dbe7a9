import { scopeOfEvent } from './probes/inputs';
import { fiberAtWork, scopeOfFiber } from './react/effects';
import { active, observe, type Recording } from './recording';
import { follow, lazily, scopes, type Scope } from './scope';

/** Application code, as far as anyone can tell, with no known cause. */
export const UNKNOWN: Scope = { owner: 'app' };

/** How a scope from an earlier run appears in this one. */
function carriedOver(scope: Scope, run: Recording): Scope {
  const { leftover, owner } = scope;
  const earlier = scope.run?.lineage;
  // On a hot reload Storybook 11 runs the story anew, and lets the play function that it has given up go on.
  if (earlier?.aborted && earlier !== run.key.lineage && earlier.story.id === run.story.id) {
    return { ...scope, cause: undefined, stale: true };
  }
  if (scope.run?.lineage === run.key.lineage || !leftover) {
    return { owner, run: run.key, person: scope.person, repeating: scope.repeating, stale: scope.stale };
  }
  // Storybook 9 and later keep a story on screen while the next one loads.
  if (!run.mounted) return { ...scope, cause: undefined, stale: true };
  let leak = run.leaks.get(leftover);
  if (!leak) {
    const { lineage, work, label, component, site } = leftover;
    const cause = lazily(() => run.add('leak', { story: lineage.story, work, label, component }, site));
    leak = follow(scope, { run: run.key, cause, starter: undefined, stale: false });
    run.leaks.set(leftover, leak);
  }
  return leak;
}

/** The scope of the running code, whichever run it is from. */
function ambientScope(): Scope | undefined {
  const scope = scopes.get();
  return (
    observe('cause', (run) => {
      const fiber = fiberAtWork();
      if (fiber && fiber !== scope?.fiber && scope?.owner !== 'msw') return scopeOfFiber(run, fiber);
      return scope ?? (window.event && scopeOfEvent(window.event, run));
    }) ?? scope
  );
}

/** The scope of the running code, as the active run sees it. */
export function here(): Scope {
  const scope = ambientScope() ?? UNKNOWN;
  const { run } = active;
  return run && scope.run && scope.run !== run.key ? carriedOver(scope, run) : scope;
}

/** The fields that say where a timer or a request came from. */
export const startedIn = (scope: Scope): { cause?: number; component?: string; instance?: number } => ({
  cause: scope.cause?.()?.id,
  component: scope.starter?.name,
  instance: scope.starter?.id,
});

/** Runs `work` in a scope that also holds while React is in the middle of a fiber. */
export const runIn = <Result>(scope: Scope, work: () => Result): Result =>
  scopes.within({ ...scope, fiber: fiberAtWork() }, work);
