import fs from 'node:fs';

type Call = (...args: unknown[]) => unknown;

/** Wraps these `fs` functions with `around`, in their callback, `Sync` and promise forms. */
export function aroundFsCalls(
  names: readonly string[],
  around: (call: Call, args: unknown[], form: 'callback' | 'sync' | 'promise') => unknown,
): void {
  for (const name of names) {
    for (const [owner, key, form] of [
      [fs, name, 'callback'],
      [fs, `${name}Sync`, 'sync'],
      [fs.promises, name, 'promise'],
    ] as const) {
      const apply: ProxyHandler<Call>['apply'] = (target, self, args) => around(target.bind(self), args, form);
      Reflect.set(owner, key, new Proxy(Reflect.get(owner, key) as Call, { apply }));
    }
  }
}
