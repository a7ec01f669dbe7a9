export type Undo = () => void;

type Method<Target, Key extends keyof Target> =
  NonNullable<Target[Key]> extends (...args: infer Args) => infer Result
    ? (this: Target, ...args: Args) => Result
    : never;

const NOTHING: Undo = () => {};

/** Returns a function that calls all of `undos` in reverse order. */
export const undoAll =
  (undos: readonly Undo[]): Undo =>
  () =>
    undos.toReversed().forEach((undo) => undo());

function restore(target: object, key: PropertyKey, descriptor: PropertyDescriptor | undefined): void {
  if (descriptor) Object.defineProperty(target, key, descriptor);
  else Reflect.deleteProperty(target, key);
}

/** Sets a property. The undo does nothing if other code, such as a spy, has replaced the value since. */
export function patchValue(target: object, key: PropertyKey, value: unknown): Undo {
  const descriptor = Object.getOwnPropertyDescriptor(target, key);
  const original: unknown = Reflect.get(target, key);
  Reflect.set(target, key, value);
  return () => {
    if (Reflect.get(target, key) !== value) return;
    if (descriptor?.set) Reflect.set(target, key, original);
    else restore(target, key, descriptor);
  };
}

/** Replaces a method, if this platform has it. The replacement keeps the original's name. */
export function patchMethod<Target extends object, Key extends keyof Target>(
  target: Target | undefined,
  key: Key,
  replace: (original: Method<Target, Key>) => Method<Target, Key>,
): Undo {
  const original = target?.[key];
  if (!target || typeof original !== 'function') return NOTHING;
  const replacement = replace(original as Method<Target, Key>);
  Object.defineProperty(replacement, 'name', { value: original.name });
  return patchValue(target, key, replacement);
}

/** Reports each read of a built-in accessor, if this platform has it. */
export function patchGetter<Target extends object, Key extends keyof Target>(
  prototype: Target,
  key: Key,
  onRead: (target: Target, value: Target[Key]) => void,
): Undo {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
  if (!descriptor?.get) return NOTHING;
  function get(this: Target): Target[Key] {
    const value = descriptor!.get!.call(this) as Target[Key];
    onRead(this, value);
    return value;
  }
  Object.defineProperty(prototype, key, { ...descriptor, get });
  return () => restore(prototype, key, descriptor);
}

/** Reports each write to a built-in accessor. `entryPoint` is the function that the application called. */
export function patchSetter<Target extends object>(
  prototype: Target,
  key: keyof Target,
  onWrite: (target: Target, entryPoint: (value: never) => void) => void,
): Undo {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
  if (!descriptor?.set) return NOTHING;
  function set(this: Target, value: unknown): void {
    descriptor!.set!.call(this, value);
    onWrite(this, set);
  }
  Object.defineProperty(prototype, key, { ...descriptor, set });
  return () => restore(prototype, key, descriptor);
}

/** Replaces a global class with one that has the same prototype and static members. */
export function patchConstructor<Instance extends object>(
  name: string,
  construct: (args: unknown[], build: (args: unknown[]) => Instance) => Instance,
): Undo {
  const original = Reflect.get(globalThis, name) as (new (...args: unknown[]) => Instance) | undefined;
  if (!original) return NOTHING;
  const proxy: typeof original = new Proxy(original, {
    construct: (target, args, subclass) => construct(args, (given) => Reflect.construct(target, given, subclass)),
  });
  return undoAll([patchValue(globalThis, name, proxy), patchValue(original.prototype, 'constructor', proxy)]);
}

/**
 * V8 turns an object into a slow dictionary when one of its fields becomes an accessor, and React reads its roots and
 * its shared state all the time. Listing the keys of an object that inherits from it makes it fast again.
 */
function keepFast(target: object): void {
  for (const key in Object.create(target)) if (key) return;
}

/** Reports each write to a property, after it has happened. The undo keeps the latest value. */
export function watchProperty<Target extends object, Key extends keyof Target>(
  target: Target,
  key: Key,
  onWrite: (value: Target[Key], previous: Target[Key]) => void,
): Undo {
  const existed = key in target;
  let value = target[key];
  Object.defineProperty(target, key, {
    configurable: true,
    enumerable: true,
    get: () => value,
    set(next: Target[Key]) {
      const previous = value;
      value = next;
      onWrite(next, previous);
    },
  });
  if (existed && target !== globalThis) keepFast(target);
  return () => {
    const plain = { value, configurable: true, enumerable: true, writable: true };
    restore(target, key, existed || value !== undefined ? plain : undefined);
  };
}

export function listen<Heard extends Event>(
  target: EventTarget | undefined,
  type: string,
  listener: (event: Heard) => void,
  capture = false,
): Undo {
  target?.addEventListener(type, listener as EventListener, capture);
  return () => target?.removeEventListener(type, listener as EventListener, capture);
}
