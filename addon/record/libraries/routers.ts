// Passes the loaders and actions of React Router and TanStack Router to the run's `callInterceptors`.
import { interceptCalls } from '../core/calls';
import { currentContext } from '../core/causes';
import { rejection } from '../core/failed-results';
import type { Undo } from '../core/patch';
import type { Recorder } from '../core/recorder';
import { isStoryCode } from '../core/tasks';

type Callable = (...args: unknown[]) => unknown;

interface Route {
  path?: string;
  loader?: unknown;
  action?: unknown;
  element?: { type?: { name?: string }; _source?: { fileName: string }; _debugStack?: Error };
  component?: { name?: string };
}

/**
 * A router calls its first loaders while it is being created, from a module whose exports cannot be replaced. Before
 * that, both routers read this option of each route. Routes hardly ever set it, so a getter on `Object.prototype` sees them.
 */
const OPTION = 'caseSensitive';

/** The routers' own copies of a route have one of these. The application's objects are left as they are. */
const isRoute = (value: object): value is Route =>
  ['hasErrorBoundary', 'getParentRoute'].some((key) => Object.hasOwn(value, key));

/** React 18 keeps the file in which an element was created, and React 19 a stack. */
const originOf = ({ element }: Route): string =>
  element?._source?.fileName ?? element?._debugStack?.stack?.split('\n', 3).join() ?? '';

/** `onRoute` gets the place of each route's element, as text with a file's name in it, and the route's loader. */
export function interceptRoutes(recorder: Recorder, onRoute: (origin: string, loader: unknown) => void): Undo {
  const [wrappers, seen] = [new WeakSet<object>(), new WeakSet<object>()];

  function wrap(fn: Callable, label: string, { element, component = element?.type }: Route): Callable {
    // A loader that returns at once stands for one that asks a server.
    const later: Callable = (...args) => Promise.resolve(fn(...args));
    const intercepted = interceptCalls(recorder, later, () => ({
      owner: fn,
      label,
      errorFor: (status = 500) => rejection(status),
    }));
    const starter = component?.name ? { name: component.name, id: 0 } : undefined;
    const wrapper: Callable = (...args) => {
      const context = currentContext(recorder);
      if (!isStoryCode(context)) return fn(...args);
      // The first call is the application's, even though the test creates the router.
      return recorder.contexts.during({ ...context, owner: 'app', step: undefined, starter }, () =>
        intercepted(...args),
      );
    };
    wrappers.add(Object.assign(wrapper, fn));
    return wrapper;
  }

  function get(this: unknown): undefined {
    const route: object = Object(this);
    if (!isRoute(route) || Object.isFrozen(route)) return;
    if (!seen.has(route)) onRoute(originOf(route), route.loader);
    seen.add(route);
    for (const key of ['loader', 'action'] as const) {
      const fn = route[key];
      if (typeof fn === 'function' && !wrappers.has(fn))
        route[key] = wrap(fn as Callable, `${key}(${route.path ?? ''})`, route);
    }
  }

  function set(this: object, value: unknown): void {
    Reflect.defineProperty(this, OPTION, { value, configurable: true, enumerable: true, writable: true });
  }

  Object.defineProperty(Object.prototype, OPTION, { configurable: true, get, set });
  return () => void Reflect.deleteProperty(Object.prototype, OPTION);
}
