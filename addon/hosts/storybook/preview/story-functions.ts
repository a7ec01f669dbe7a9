// A story often has a function arg or a mocked module where the application would call its server.
import { interceptCalls } from '../../../record/core/calls';
import type { Spy } from '../../../record/core/request';
import { isMockFunction, type MockFunction } from '../../../record/libraries/mock-functions';
import { InterceptedMocks } from '../../../record/libraries/intercepted-mocks';
import { interceptLibraries } from '../../../record/libraries/library-work';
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

function functionArgs(args: Args): { fn: Callable; label: string }[] {
  const found: { fn: Callable; label: string }[] = [];
  withFunctions(args, (fn, label) => (found.push({ fn, label }), fn));
  return found;
}

const wrappers = new WeakMap<Callable, Callable>();
const wrapped = new WeakSet<Callable>();

function interceptArgs({ recorder, context }: StorySession): void {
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

type OnMockCall = (listener: (mock: MockFunction) => void) => () => void;

/** Storybook 8 has the first, and later versions the second. */
function onMockCall(): OnMockCall | undefined {
  const module = Reflect.get(globalThis, '__STORYBOOK_MODULE_TEST__') as { onMockCall?: OnMockCall } | undefined;
  return (Reflect.get(globalThis, '__STORYBOOK_TEST_ON_MOCK_CALL__') as OnMockCall | undefined) ?? module?.onMockCall;
}

/** A module's mocks outlive a story. */
let mocks: InterceptedMocks | undefined;

/**
 * Passes the promises of the story's function args, mocks, loaders and actions to the run's `callInterceptors`. `spies`
 * lists the mock functions among them.
 */
export function interceptFunctions(session: StorySession): { spies(): Spy[]; hasOwnRoutes(): boolean } {
  const { recorder, run, context } = session;
  const args = functionArgs(context.args);
  const ofModules = (mocks ??= new InterceptedMocks(recorder, 'storybook'));
  interceptArgs(session);
  const hasOwnRoutes = interceptLibraries(recorder, run, String(context.parameters.fileName ?? ''));
  // Storybook tells of a call before the mock looks up its implementation.
  const stop = onMockCall()?.((mock) => args.some(({ fn }) => Object.is(fn, mock)) || ofModules.add(mock));
  if (stop) run.on('end', stop);
  const spies = (): Spy[] => [
    ...args.flatMap(({ label, fn }) =>
      isMockFunction(fn) ? { owner: fn, label, calls: fn.mock.calls as unknown[][] } : [],
    ),
    ...ofModules.spies(),
  ];
  return { spies, hasOwnRoutes };
}
