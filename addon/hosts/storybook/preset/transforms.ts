// Wraps the `transform` hooks of other Vite plugins.
export interface Context {
  getCombinedSourcemap?(): unknown;
}

export type Result = string | { code?: unknown; map?: unknown } | null | undefined;
export type Transform = (this: Context, code: string, id: string, ...rest: unknown[]) => Result | Promise<Result>;

interface Plugin {
  transform?: Transform | { handler: Transform };
}

/** Returns a `configResolved` hook. Vite can resolve its config several times, and each plugin is wrapped only once. */
export function wrappingTransforms(
  wrap: (transform: Transform) => Transform,
): (config: { plugins: readonly Plugin[] }) => void {
  const wrapped = new WeakSet<object>();
  return ({ plugins }) => {
    for (const plugin of plugins) {
      const { transform } = plugin;
      const owner = typeof transform === 'function' ? plugin : transform;
      if (!owner || wrapped.has(owner)) continue;
      wrapped.add(owner);
      // `Reflect.set` leaves a frozen plugin unchanged instead of throwing.
      if (typeof transform === 'function') Reflect.set(plugin, 'transform', wrap(transform));
      else Reflect.set(owner, 'handler', wrap(transform!.handler));
    }
  };
}
