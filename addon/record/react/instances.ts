import { active } from '../recording';
import type { Lineage } from '../scope';
import { isComponent, TAG, type Fiber } from './internals';

/** One mounted copy of a component. React keeps two fibers for it. */
export interface Instance {
  id: number;
  name: string;
  /** One of the wrappers that Storybook puts around a story. */
  isScaffold: boolean;
  lineage: Lineage | undefined;
  state: 'new' | 'mounted' | 'unmounted';
  /** The fiber that last rendered in a commit. */
  fiber: Fiber;
}

interface Named {
  displayName?: unknown;
  name?: unknown;
  render?: Named;
}

const STORY_FUNCTION = /^(unboundStoryFn|hookified|storyFn|decoratedStoryFn|boundStoryFunction)$/;

function nameOf(fiber: Fiber): string {
  if (fiber.tag === TAG.root) return 'Root';
  const { type, elementType } = fiber as Fiber & { type: Named | null; elementType: Named | null };
  const inner = type?.render && fiber.tag === TAG.forwardRef ? type.render : type;
  const given = [elementType?.displayName, type?.displayName, inner?.displayName].find(
    (name) => typeof name === 'string',
  );
  if (given) return given as string;
  // Rollup appends `$1` to a name that two modules share, and Fast Refresh calls anonymous components `_c`.
  const name =
    typeof inner?.name === 'string' ? inner.name.replace(/\$\d+$|^_c\d*$/, '').replace(/^_(?=[A-Z])/, '') : '';
  // A class compiled to ES5 is a function inside a variable of the same name, and each pass of esbuild adds a `2`.
  if (fiber.tag === TAG.class && name && String(inner).startsWith('function')) return name.replace(/(?<=\D)22?$/, '');
  // In `const Row = memo(function Row() {})`, esbuild renames the function to `Row2`.
  const isWrapped = fiber.tag === TAG.forwardRef || fiber.tag === TAG.simpleMemo || fiber.return?.tag === TAG.memo;
  return (isWrapped ? name.replace(/2$/, '') : name) || 'Anonymous';
}

const instances = new WeakMap<Fiber, Instance>();
let lastId = 0;

export const knownInstance = (fiber: Fiber): Instance | undefined =>
  instances.get(fiber) ?? (fiber.alternate ? instances.get(fiber.alternate) : undefined);

/** The instance of the fiber's own component, or of the nearest one above it. */
export function instanceOf(start: Fiber): Instance {
  let fiber = start;
  while (!isComponent(fiber) && fiber.return) fiber = fiber.return;
  let instance = knownInstance(fiber);
  if (!instance) {
    const name = nameOf(fiber);
    const isStory = STORY_FUNCTION.test(name);
    const isScaffold =
      isStory || name === 'WithCallback' || (fiber.tag === TAG.class && 'showException' in (fiber.pendingProps ?? {}));
    instance = {
      id: ++lastId,
      name: isStory ? 'Story' : name,
      isScaffold,
      lineage: active.run?.key.lineage,
      state: 'new',
      fiber,
    };
    instances.set(fiber, instance);
  }
  return instance;
}

export const ofComponent = ({ name, id }: Instance): { component: string; instance: number } => ({
  component: name,
  instance: id,
});

/** The outermost DOM elements of an instance, looked for under these root fibers. */
export function findElements(roots: Fiber[], id: number): Element[] {
  const elements: Element[] = [];
  const visit = (first: Fiber | null, inside: boolean): void => {
    for (let fiber = first; fiber; fiber = fiber.sibling) {
      if (inside && fiber.stateNode instanceof Element) elements.push(fiber.stateNode);
      else visit(fiber.child, inside || knownInstance(fiber)?.id === id);
    }
  };
  for (const root of roots) visit(root, false);
  return elements;
}
