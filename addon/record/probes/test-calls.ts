import { isSecretField } from '../describe-element';
import { clip, MAX_PREVIEW } from '../limits';
import type { Recording } from '../recording';
import { scopes } from '../scope';
import { MASK } from '../secrets';
import { runStep, stepOfPromise, type StepFields } from './steps';

/** A call into Storybook's test module. In `path`, a name with `()` stands for what that function returned. */
export interface TestCall {
  path: string[];
  method: string;
  args: unknown[];
}

/** What `expect` was last given. Its matcher is always the next call. */
let subject: unknown;
let defaultTimeout = (): unknown => 1_000;

export function readTimeoutFrom(getConfig: () => { asyncUtilTimeout?: unknown }): void {
  defaultTimeout = () => getConfig().asyncUtilTimeout;
}

export function stepType([root]: string[], method: string): StepFields['type'] | undefined {
  if (root === 'expect()') return /^to[A-Z]/.test(method) ? 'assertion' : undefined;
  if (root === 'userEvent' || root === 'setup()') return method === 'setup' ? undefined : 'user-event';
  if ((root ?? method) === 'fireEvent') return 'fire-event';
  if (/^(find(All)?By|waitFor)/.test(method)) return 'wait';
  return /^(get|query)(All)?By/.test(method) ? 'query' : undefined;
}

/** The arguments as text. What is typed into a password field, or compared with its value, is masked. */
function previewArguments(run: Recording, args: unknown[], aboutSecret: boolean): string {
  const show = (arg: unknown): string => {
    if (!aboutSecret || arg instanceof Element) return run.preview(arg);
    run.secrets.add(
      typeof arg === 'string' ? arg.replace(/\{\w+\}/g, '') : (arg as { target?: { value?: unknown } })?.target?.value,
    );
    return MASK;
  };
  return args.map(show).join(', ');
}

function describe(run: Recording, type: StepFields['type'], { path, method, args }: TestCall): StepFields {
  if (type === 'assertion') {
    const name = [...path.slice(1), method].join('.');
    const unwrapped = path.includes('resolves') || path.includes('rejects');
    const promiseOf = subject instanceof Promise && !unwrapped ? stepOfPromise.get(subject)?.id : undefined;
    const compared = previewArguments(run, args, isSecretField(subject) && method.endsWith('Value'));
    return {
      type,
      name,
      label: `expect(${clip(run.preview(subject), MAX_PREVIEW / 2)}).${name}(${compared})`,
      promiseOf,
    };
  }
  const isEvent = type === 'user-event' || type === 'fire-event';
  const owner = type === 'user-event' ? 'userEvent' : 'fireEvent';
  const name = isEvent && method !== owner ? `${owner}.${method}` : method;
  const field = args[0] instanceof Element ? args[0] : document.activeElement;
  // `{Tab}` may lead into a password field, and what follows it is then typed there.
  const mayTab = typeof args.at(-1) === 'string' && /(\{tab\}|\[tab\]|\t)./i.test(args.at(-1) as string);
  const aboutSecret =
    isEvent && (isSecretField(field) || (mayTab && document.querySelector('[type=password]') !== null));
  const label = `${name}(${previewArguments(run, args, aboutSecret)})`;
  if (type !== 'wait') return { type, name, label };
  const options = args.slice(1).findLast((arg) => typeof (arg as { timeout?: unknown } | null)?.timeout === 'number');
  const timeout = (options as { timeout: number } | undefined)?.timeout ?? defaultTimeout();
  return { type, name, label, timeout: Number.isFinite(timeout) ? (timeout as number) : undefined };
}

/** The recorder's frames must not push the play function's line off the stack of a failed query or assertion. */
const OWN_FRAMES = 12;

/** Makes the call, as a step if it is one. `given` may be the instrumenter's stand-ins for the arguments. */
export function makeTestCall<Result>(call: TestCall, given: unknown[], invoke: (args: unknown[]) => Result): Result {
  if (call.method === 'expect' && call.path.length === 0) subject = call.args[0];
  const type = stepType(call.path, call.method);
  if (!type) return invoke(given);
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit += OWN_FRAMES;
  try {
    return runStep(
      (run) => describe(run, type, call),
      (own) => {
        const [callback, ...rest] = given;
        if (!own || !call.method.startsWith('waitFor') || typeof callback !== 'function') return invoke(given);
        // A mutation observer calls it too, from the application's scope.
        return invoke([() => scopes.within(own, callback as () => unknown), ...rest]);
      },
    );
  } finally {
    Error.stackTraceLimit = limit;
    if (type === 'assertion') subject = undefined;
  }
}
