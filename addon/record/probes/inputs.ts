import { describeElement, isSecretField } from '../describe-element';
import { here, runIn } from '../origin';
import { patchConstructor, patchMethod } from '../patch';
import { active, observe, type Recording } from '../recording';
import { follow, lazily, scopes, TOOLING, type Scope } from '../scope';
import { MASK } from '../secrets';

const PERSON =
  /^(pointer|mouse|touch|key|drag|composition|focus|select)|^(click|dblclick|auxclick|contextmenu|wheel|beforeinput|input|change|submit|reset|invalid|paste|copy|cut|drop|blur|visibilitychange|resize)$/;
const TOOLING_SOCKET = /storybook-server-channel|__webpack_hmr|__vitest/;

/** Other probes know better what an event follows from: a response, or a message that the page posted itself. */
export const eventScopes = new WeakMap<Event, Scope>();

function describeTarget(target: EventTarget | null | undefined): string {
  if (target instanceof Element) return describeElement(target);
  if (target === window) return 'window';
  return target === document ? 'document' : (target?.constructor.name ?? 'window');
}

function valueOf(event: Event, target: EventTarget | null | undefined, run: Recording): string | undefined {
  const typed = event.type === 'input' || event.type === 'change';
  const value = typed ? (target as HTMLInputElement | null)?.value : (event as KeyboardEvent).key;
  if (typeof value !== 'string') return undefined;
  if (isSecretField(target)) return MASK;
  return target instanceof HTMLInputElement && /^(checkbox|radio)$/.test(target.type) ? undefined : run.preview(value);
}

function inputScope(run: Recording, parent: Scope, type: string, target?: EventTarget | null, event?: Event): Scope {
  const at = run.now();
  const value = event && valueOf(event, target, run);
  const person = parent.person ? true : undefined;
  return follow(parent, {
    run: parent.stale ? parent.run : run.key,
    cause: lazily(() =>
      observe('input', () =>
        run.add('input', { at, cause: parent.cause?.()?.id, type, target: describeTarget(target), value, person }),
      ),
    ),
  });
}

function isTooling(event: Event): boolean {
  const { target } = event;
  if (target instanceof WebSocket && target.protocol.startsWith('vite-')) return true;
  if (target instanceof WebSocket || target instanceof EventSource) return TOOLING_SOCKET.test(target.url);
  if (!(event instanceof MessageEvent) || target !== window) return false;
  return typeof event.data === 'string' && event.data.slice(0, 40).includes('storybook-channel');
}

/** The scope of a listener that the browser itself called. */
export function scopeOfEvent(event: Event, run: Recording): Scope {
  let scope = eventScopes.get(event);
  if (!scope) {
    const { target, type } = event;
    const person = event.isTrusted && PERSON.test(type) && (target instanceof Node || target === window);
    scope = isTooling(event) ? TOOLING : inputScope(run, { owner: 'app', person }, type, target, event);
    eventScopes.set(event, scope);
  }
  return scope;
}

function asInput<Result>(type: string, target: EventTarget, event: Event | undefined, work: () => Result): Result {
  const scope = observe('input', (run) => inputScope(run, here(), type, target, event));
  return scope ? runIn(scope, work) : work();
}

export function installInputProbe(): void {
  patchMethod(EventTarget.prototype, 'dispatchEvent', (dispatch) => {
    return function (event) {
      const target = this ?? window;
      // React 18 calls handlers and components from an event of its own.
      const isInput =
        event instanceof Event && !event.type.startsWith('react-') && (target instanceof Node || target === window);
      return isInput
        ? asInput(event.type, target, event, () => dispatch.call(target, event))
        : dispatch.call(target, event);
    };
  });

  for (const method of ['click', 'focus', 'blur'] as const) {
    patchMethod(HTMLElement.prototype, method, (original) => {
      return function (this: HTMLElement, ...args: []) {
        return asInput(method, this, undefined, () => (original as () => void).apply(this, args));
      };
    });
  }

  for (const name of ['ResizeObserver', 'IntersectionObserver']) {
    patchConstructor(name, ([callback, ...rest], build) => {
      if (typeof callback !== 'function') return build([callback, ...rest]);
      function observed(this: unknown, ...args: [{ target: Element }[], unknown]): unknown {
        const scope = observe('input', (run) => inputScope(run, { owner: 'app' }, name, args[0][0]?.target));
        const call = (): unknown => Reflect.apply(callback as () => unknown, this, args);
        return scope ? scopes.within(scope, call) : call();
      }
      return build([observed, ...rest]);
    });
  }

  for (const type of ['input', 'change']) {
    const remember = (event: Event): void => {
      const [field] = event.composedPath();
      if (isSecretField(field)) active.run?.secrets.add(field.value);
    };
    window.addEventListener(type, remember, true);
  }
}
