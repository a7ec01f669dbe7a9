import { watchActQueue } from './act';
import { isKnown } from './builds';
import { watchClasses } from './classes';
import { watchDispatcher } from './hooks';
import type { ReactModule, Renderer } from './internals';
import type { ReactState } from './state';

export function addRenderer(react: ReactState, id: unknown, renderer: Renderer): void {
  react.renderers.set(id, renderer);
  const shared = renderer.currentDispatcherRef;
  if (!shared || !isKnown(renderer)) return;
  watchDispatcher(react, shared);
  if (react.builds.has(shared) || !('actQueue' in shared)) return;
  watchActQueue(react, shared, 'actQueue');
  react.builds.set(shared, { isInAct: () => shared.actQueue !== null, isInTransition: () => shared.T != null });
}

export function connectModule(react: ReactState, module: ReactModule): void {
  watchClasses(react, module);
  const {
    ReactCurrentDispatcher: shared,
    ReactCurrentActQueue: queue,
    ReactCurrentBatchConfig: batch,
  } = Object.getOwnPropertyDescriptor(module, '__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED')
    ? (module.__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED ?? {})
    : {};
  if (!shared || !queue || react.builds.has(shared)) return;
  watchActQueue(react, queue, 'current');
  react.builds.set(shared, { isInAct: () => queue.current !== null, isInTransition: () => batch?.transition != null });
}
