// A story often passes a function where the application would pass its call to the server.
import { interceptCalls } from '../../../record/core/calls';
import type { StorySession } from './story-session';

type Callable = (...args: unknown[]) => unknown;
type Args = Record<string, unknown>;

const isPlain = (value: unknown): value is Args =>
  Object.getPrototypeOf(value ?? 0) === Object.prototype && !('$$typeof' in (value as object));

/** A copy of the args, with each function replaced, also in an arg such as `api: { load }`. */
function withFunctions(args: Args, replace: (fn: Callable, label: string) => Callable, path = 'args'): Args {
  const entries = Object.entries(args).map(([name, value]) => {
    if (typeof value === 'function') return [name, replace(value as Callable, `${path}.${name}()`)];
    const hasFunctions =
      path === 'args' && isPlain(value) && Object.values(value).some((one) => typeof one === 'function');
    return [name, hasFunctions ? withFunctions(value, replace, `args.${name}`) : value];
  });
  return Object.fromEntries(entries) as Args;
}

export function functionArgs(args: Args): { fn: Callable; label: string }[] {
  const found: { fn: Callable; label: string }[] = [];
  withFunctions(args, (fn, label) => (found.push({ fn, label }), fn));
  return found;
}

const wrappers = new WeakMap<Callable, Callable>();
const wrapped = new WeakSet<Callable>();

/** Passes the promises of the story's function args to the run's `callInterceptors`. */
export function interceptArgs({ recorder, context }: StorySession): void {
  context.args = withFunctions(context.args, (fn, label) => {
    if (wrapped.has(fn)) return fn;
    // An effect that depends on the function must not run again in each render.
    if (!wrappers.has(fn))
      wrappers.set(
        fn,
        interceptCalls(recorder, fn, () => ({ owner: fn, label })),
      );
    wrapped.add(wrappers.get(fn)!);
    return wrappers.get(fn)!;
  });
}
