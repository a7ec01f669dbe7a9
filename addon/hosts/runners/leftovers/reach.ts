// Finds out whether a callback can set React state or call a mock function, without running it. We follow the variables that it names
// to their current values, and go on through the functions and objects among those.
import { types } from 'node:util';
import type { ReactView } from '../../../record/core/library';
import { isMockFunction } from '../../../record/libraries/mock-functions';
import { member } from '../../../record/core/member';
import type { Closures } from './closures';

/** Enough for a library's debounce around a hook around a callback. */
const MAX_DEPTH = 9;
/** Reading a function's variables takes up to a millisecond. */
const MAX_FUNCTIONS = 60;
/** Through more functions than this, following variables by name is too rough to prove that there is no way. */
const FEW_FUNCTIONS = 8;
const MAX_ITEMS = 20;

interface Path {
  value: unknown;
  /** The words of the function that led here. Only properties with these names are followed. */
  names: ReadonlySet<string>;
  /** The object that the value is a property of. */
  self?: object;
  depth: number;
  /** The function that led here checks a flag first, which a cleanup may have set. */
  isGuarded?: boolean;
}

const { toString } = Function.prototype;

function isFlag(value: unknown): boolean {
  if (typeof value !== 'object' || !value || types.isProxy(value)) return typeof value === 'boolean';
  return (
    typeof member(value, 'current') === 'boolean' || value instanceof AbortController || value instanceof AbortSignal
  );
}

function fromFunction(closures: Closures, callback: object, { self, depth, names: outer }: Path): Path[] {
  const code = toString.call(callback);
  const names = new Set(code.match(/[\w$]+/g));
  const values = closures.of(callback, names);
  const isChecked = (name: string): boolean =>
    new RegExp(
      String.raw`if \(?!?${name.replaceAll('$', '\\$')}\b|\b${name.replaceAll('$', '\\$')}(\.current)? ?&&`,
    ).test(code);
  const isGuarded = [...values].some(([name, value]) => !name.startsWith('[') && isFlag(value) && isChecked(name));
  const bound = values.get('[[BoundThis]]') as object | undefined;
  values.delete('[[BoundThis]]');
  const next = [...values.values(), ...(names.has('this') ? [self] : [])];
  return next.map((value) => ({ value, names: bound ? outer : names, self: bound, depth: depth + 1, isGuarded }));
}

/** A compiler turns a module's exports into getters. */
const isModule = (object: object): boolean =>
  member(object, '__esModule') === true || member(object, Symbol.toStringTag as never) === 'Module';

function fromObject(closures: Closures, object: object, { names, depth, isGuarded }: Path): Path[] {
  const path = (value: unknown): Path => ({ value, names, self: object, depth: depth + 1, isGuarded });
  if (Array.isArray(object) || types.isSet(object) || types.isMap(object))
    return [...(object as unknown[]).values()].slice(0, MAX_ITEMS).map(path);
  const found: Path[] = [];
  const isOwn = (owner: object): boolean => Object.getPrototypeOf(owner) !== null || isModule(owner);
  for (let owner = object; owner && isOwn(owner); owner = Object.getPrototypeOf(owner) as object)
    for (const name of names)
      if (Object.hasOwn(owner, name))
        found.push(path(isModule(owner) ? closures.read(owner, name) : member(owner, name)));
  return found;
}

const isClassComponent = (value: object): boolean => Object.hasOwn(value, '_reactInternals');

interface Search {
  closures: Closures;
  /** Returns a name for a value that ends the search. */
  isGoal(object: object, path: Path): string | undefined;
  /** Cleared if the search had to leave out something that may lead to the goal. */
  isComplete?: boolean;
}

function search(callback: unknown, state: Search): string | undefined {
  const queue: Path[] = [{ value: callback, names: new Set(), depth: 0 }];
  const seen = new Set<unknown>();
  let functions = 0;
  for (const path of queue) {
    const { value, depth } = path;
    if (Object(value) !== value) continue;
    if (types.isProxy(value) || depth > MAX_DEPTH) {
      state.isComplete = false;
      continue;
    }
    const object = value as object;
    const goal = state.isGoal(object, path);
    if (goal) return goal;
    if (goal === '' || seen.has(object) || object instanceof Node || isMockFunction(object)) continue;
    seen.add(object);
    if (typeof object !== 'function') queue.push(...fromObject(state.closures, object, path));
    else if (functions++ < MAX_FUNCTIONS) queue.push(...fromFunction(state.closures, object, path));
    if (functions > FEW_FUNCTIONS) state.isComplete = false;
  }
  return undefined;
}

/** Returns the component's name, or an empty text for a setter that leads nowhere. */
function stateIn(react: ReactView, object: object, { names, isGuarded }: Path, starter: string): string | undefined {
  const owner = react.ownerOfSetter(object);
  if (owner) return isGuarded && owner.cleansUp ? '' : owner.name;
  if (isClassComponent(object) && names.has('setState')) return object.constructor.name;
  // The inspector does not show the `this` of an arrow function.
  const isMethod = typeof object === 'function' && !isMockFunction(object);
  return isMethod && /\bthis\d*\.setState\(/.test(toString.call(object)) ? starter : undefined;
}

/** The name of a component whose state the callback can set after that component's cleanup. */
export const reachedComponent = (
  closures: Closures,
  react: ReactView,
  callback: unknown,
  starter = 'a component',
): string | undefined =>
  search(callback, { closures, isGoal: (object, path) => stateIn(react, object, path, starter) });

/**
 * Whether the callback can call this mock function or, if none is given, set any state. Undefined if we found no way,
 * but could not follow all of them.
 */
export function canReach(closures: Closures, react: ReactView, callback: unknown, spy?: object): boolean | undefined {
  const state: Search = {
    closures,
    isComplete: true,
    isGoal(object, path) {
      if (spy) return object === spy ? 'spy' : react.ownerOfSetter(object) && '';
      // We cannot see what `this` is.
      if (typeof object === 'function' && /\bthis\d*\b/.test(toString.call(object)) && !isMockFunction(object))
        state.isComplete = false;
      return stateIn(react, object, { ...path, isGuarded: false }, 'a component');
    },
  };
  return search(callback, state) ? true : state.isComplete ? false : undefined;
}
