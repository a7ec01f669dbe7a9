type Method<Target, Key extends keyof Target> =
  NonNullable<Target[Key]> extends (...args: infer Args) => infer Result
    ? (this: Target, ...args: Args) => Result
    : never;

/** Replaces a method, if this browser has it. The replacement keeps the original's name. */
export function patchMethod<Target extends object, Key extends keyof Target>(
  target: Target | undefined,
  key: Key,
  replace: (original: Method<Target, Key>) => Method<Target, Key>,
): void {
  const original = target?.[key];
  if (!target || typeof original !== 'function') return;
  const replacement = replace(original as Method<Target, Key>);
  Object.defineProperty(replacement, 'name', { value: original.name });
  target[key] = replacement as Target[Key];
}

/** Replaces a global class with one that has the same prototype and static members. */
export function patchConstructor<Instance extends object>(
  name: string,
  construct: (args: unknown[], build: (args: unknown[]) => Instance) => Instance,
): void {
  const original = Reflect.get(globalThis, name) as (new (...args: unknown[]) => Instance) | undefined;
  if (!original) return;
  const proxy: typeof original = new Proxy(original, {
    construct: (target, args, subclass) => construct(args, (given) => Reflect.construct(target, given, subclass)),
  });
  Reflect.set(globalThis, name, proxy);
  (original.prototype as object).constructor = proxy;
}

/** Reports each write to a property, after it has happened. */
export function watchProperty<Target extends object, Key extends keyof Target>(
  target: Target,
  key: Key,
  onWrite: (value: Target[Key], previous: Target[Key]) => void,
): void {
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
}
