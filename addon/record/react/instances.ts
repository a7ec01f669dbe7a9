import type { Recording } from '../core/recording';
import { isComponent, TAG, type Fiber, type FiberRoot } from './internals';
import type { Instance, ReactState } from './state';

interface Named {
  displayName?: unknown;
  name?: unknown;
  render?: Named;
}

/** Returns the component's name. If a bundler may have added a number, returns both names, the likelier one first. */
export function namesOf(fiber: Fiber): [string, string?] {
  if (fiber.tag === TAG.root) return ['Root'];
  const { type, elementType } = fiber as Fiber & { type: Named | null; elementType: Named | null };
  const inner = type?.render && fiber.tag === TAG.forwardRef ? type.render : type;
  const given = [elementType?.displayName, type?.displayName, inner?.displayName].find(
    (name) => typeof name === 'string',
  );
  if (given) return [given as string];
  // Rollup appends `$1` to a name that two modules share, and Fast Refresh calls anonymous components `_c`.
  const name =
    typeof inner?.name === 'string' ? inner.name.replace(/\$\d+$|^_c\d*$/, '').replace(/^_(?=[A-Z])/, '') : '';
  // A class compiled to ES5 is a function inside a variable of the same name, and each pass of esbuild adds a `2`.
  const isCompiled = fiber.tag === TAG.class && Object.getOwnPropertyDescriptor(inner, 'prototype')?.writable;
  // In `const Row = memo(function Row() {})`, esbuild renames the function to `Row2`.
  const isWrapped = fiber.tag === TAG.forwardRef || fiber.tag === TAG.simpleMemo || fiber.return?.tag === TAG.memo;
  const stem = isCompiled ? name.replace(/(?<=\D)22?$/, '') : isWrapped ? name.replace(/2$/, '') : name;
  if (stem === name) return [name || 'Anonymous'];
  return /[a-z]$/.test(stem) ? [stem, name] : [name, stem];
}

/** The fiber whose component, effect or lifecycle method React is running. */
export function currentFiber({ renderers }: ReactState): Fiber | undefined {
  for (const renderer of renderers.values()) {
    const fiber = renderer.getCurrentFiber?.();
    // React 19 makes an element current while its event handlers run, and React 18 can leave a root current.
    if (fiber && isComponent(fiber)) return fiber;
  }
  return undefined;
}

/** The element whose ref React is setting or clearing. */
export function currentRefFiber({ renderers, hasUncommittedWork }: ReactState): Fiber | undefined {
  if (!hasUncommittedWork) return undefined;
  for (const renderer of renderers.values()) {
    const fiber = renderer.getCurrentFiber?.();
    if (!fiber || typeof (fiber.ref ?? fiber.alternate?.ref) !== 'function') continue;
    // React 19 also makes an element current for its handlers, and an event can interrupt a render.
    const isHandling = window.event?.composedPath().includes(fiber.stateNode as EventTarget);
    if (!isHandling) return fiber;
  }
  return undefined;
}

/** Whether the instance belongs to the host, or to an earlier story that is unmounting or still on screen. */
export const isStale = (run: Recording, { mount, state, belongsToHost }: Instance): boolean =>
  belongsToHost || (mount !== run.key.mount && (!run.mounted || state === 'unmounted'));

function isInHostRoot({ hostRoots }: ReactState, fiber: Fiber): boolean {
  if (!hostRoots) return false;
  while (fiber.return) fiber = fiber.return;
  return hostRoots.has(fiber.stateNode as FiberRoot);
}

export const knownInstance = ({ instances }: ReactState, fiber: Fiber): Instance | undefined =>
  instances.get(fiber) ?? (fiber.alternate ? instances.get(fiber.alternate) : undefined);

/** The instance of the fiber's own component, or of the nearest one above it. */
export function instanceOf(react: ReactState, start: Fiber): Instance {
  let fiber = start;
  while (!isComponent(fiber) && fiber.return) fiber = fiber.return;
  let instance = knownInstance(react, fiber);
  if (!instance) {
    const [name, otherName] = namesOf(fiber);
    const { recorder } = react;
    const wrapper = recorder.askLibraries((library) => library.wrapperName?.(name, fiber.type, fiber.pendingProps));
    const id = ++react.lastInstanceId;
    if (otherName) recorder.run?.otherNames.set(name, otherName);
    instance = {
      id,
      name: wrapper ?? name,
      isWrapper: wrapper !== undefined,
      belongsToHost: isInHostRoot(react, fiber),
      mount: recorder.run?.key.mount,
      state: 'new',
      fiber,
    };
    react.instances.set(fiber, instance);
  }
  return instance;
}

export const ofComponent = ({ name, id }: Instance): { component: string; instance: number } => ({
  component: name,
  instance: id,
});

/** The outermost DOM elements of an instance. */
export function findElements(react: ReactState, id: number): Element[] {
  const elements: Element[] = [];
  const visit = (first: Fiber | null, inside: boolean): void => {
    for (let fiber = first; fiber; fiber = fiber.sibling) {
      if (inside && fiber.stateNode instanceof Element) elements.push(fiber.stateNode);
      else visit(fiber.child, inside || knownInstance(react, fiber)?.id === id);
    }
  };
  for (const { root } of react.liveRoots) visit(root.current, false);
  return elements;
}

/** Whether the instance only provides a context to its children, and no component of the application has put it there. */
export function isOuterProvider(react: ReactState, id: number): boolean {
  type Owned = Fiber & { _debugOwner?: Owned | null };
  const provider: Owned | undefined = mountedFibers(react).find((fiber) => knownInstance(react, fiber)?.id === id);
  if (provider?.child?.tag !== TAG.provider || provider.memoizedProps?.children === undefined) return false;
  const owners: Owned[] = [];
  for (let owner = provider._debugOwner; owner; owner = owner._debugOwner) owners.push(owner);
  // Decorators are rendered by Storybook's own components. A test's wrapper passes its children on.
  return (
    owners.some((owner) => knownInstance(react, owner)?.isWrapper) ||
    owners.every(({ memoizedProps }) => memoizedProps?.children !== undefined)
  );
}

export function mountedFibers({ liveRoots }: ReactState): Fiber[] {
  const fibers = [...liveRoots].map(({ root }) => root.current);
  for (const { child, sibling } of fibers) fibers.push(...[child, sibling].filter((fiber) => fiber !== null));
  return fibers;
}
