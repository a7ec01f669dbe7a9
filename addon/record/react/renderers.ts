import type { Trace } from '../../trace/trace';
import { watchActQueue } from './act';
import { watchClasses } from './classes';
import { watchDispatcher } from './hooks';
import type { ReactModule, Renderer } from './internals';

/** A development renderer whose internals are known. */
export interface Observed {
  isInAct(): boolean;
  isInTransition(): boolean;
}

export const renderers = new Map<unknown, Renderer>();
/** By `currentDispatcherRef`, which the renderers of one copy of React share. */
const observed = new WeakMap<object, Observed>();

export const versionOf = (renderer: Renderer): string => renderer.reconcilerVersion ?? renderer.version ?? 'unknown';

const isKnown = (renderer: Renderer): boolean => renderer.bundleType === 1 && /^1[89]\./.test(versionOf(renderer));

export const observedBy = (renderer: Renderer | undefined): Observed | undefined =>
  renderer && isKnown(renderer) ? observed.get(renderer.currentDispatcherRef ?? renderer) : undefined;

export function addRenderer(id: unknown, renderer: Renderer): void {
  renderers.set(id, renderer);
  const shared = renderer.currentDispatcherRef;
  if (!shared || !isKnown(renderer)) return;
  watchDispatcher(shared);
  if (observed.has(shared) || !('actQueue' in shared)) return;
  watchActQueue(shared, 'actQueue');
  observed.set(shared, { isInAct: () => shared.actQueue !== null, isInTransition: () => shared.T != null });
}

/** Class components, and React 18's act queue, can be reached only through the `react` module itself. */
export function connectReact(React: ReactModule): void {
  watchClasses(React);
  const {
    ReactCurrentDispatcher: shared,
    ReactCurrentActQueue: queue,
    ReactCurrentBatchConfig: batch,
  } = Object.getOwnPropertyDescriptor(React, '__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED')
    ? (React.__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED ?? {})
    : {};
  if (!shared || !queue || observed.has(shared)) return;
  watchActQueue(queue, 'current');
  observed.set(shared, { isInAct: () => queue.current !== null, isInTransition: () => batch?.transition != null });
}

export function whyUnobserved(renderer: Renderer | undefined): Trace['unobserved'][number] {
  if (renderer?.bundleType === 0) {
    return {
      reason: 'Verdicts are unavailable: the story runs on the production build of React, which has no act.',
      fix: "Use `storybook dev`, or build without the addon's option `developmentBuild: false`.",
    };
  }
  return {
    reason: `Verdicts are unavailable: the addon does not know the internals of React ${renderer ? versionOf(renderer) : 'in this page'}.`,
    fix: 'Use one copy of React 18 or 19, or update storybook-addon-act-timeline.',
  };
}
