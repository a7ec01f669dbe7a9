import { encodedMappings, TraceMap, type DecodedSourceMap } from '@jridgewell/trace-mapping';
import { patchMethod } from '../../../record/core/patch';
import { withoutEarlierMaps, type Mappings } from './doubled-map';
import { mapOfMovedLines } from './missing-map';

interface Context {
  getCombinedSourcemap?(): unknown;
}

type Result = string | { code?: unknown; map?: unknown } | null | undefined;
type Transform = (this: Context, code: string, id: string, ...rest: unknown[]) => Result | Promise<Result>;

interface Plugin {
  transform?: Transform | { handler: Transform };
}

const isProjectScript = (path: string): boolean =>
  /\.[cm]?[jt]sx?$/.test(path) && !/node_modules|virtual:|^\0/.test(path);

function sourceMap(mappings: Mappings, path: string, input: string): object {
  const map: DecodedSourceMap = { version: 3, names: [], sources: [path], sourcesContent: [input], mappings };
  return { ...map, mappings: encodedMappings(new TraceMap(map)) };
}

/** Vite can resolve its config several times, with the same plugins. */
const wrappers = new WeakSet<Transform>();

function withTrueMap(transform: Transform): Transform {
  if (wrappers.has(transform)) return transform;

  async function checked(context: Context, path: string, ...args: Parameters<Transform>): Promise<Result> {
    const [input] = args;
    let earlier: unknown;
    const undo = patchMethod(context, 'getCombinedSourcemap', (get) => () => (earlier = get.call(context)));
    let result: Result;
    try {
      result = await transform.apply(context, args);
    } finally {
      undo();
    }
    const fields = typeof result === 'string' ? { code: result } : result;
    if (typeof fields?.code !== 'string') return result;
    const { code, map } = fields;
    const mappings = map
      ? earlier
        ? withoutEarlierMaps(map, earlier, input, code)
        : undefined
      : mapOfMovedLines(input, code);
    return mappings ? { ...fields, map: sourceMap(mappings, path, input) } : result;
  }

  const wrapper: Transform = function (...args) {
    const path = args[1].split('?', 1)[0]!;
    return isProjectScript(path) ? checked(this, path, ...args) : transform.apply(this, args);
  };
  wrappers.add(wrapper);
  return wrapper;
}

/** A Vite plugin that corrects the source map of any plugin that would shift the project's lines. It changes no code. */
export const trueMaps = {
  name: 'act-timeline:true-maps',
  configResolved({ plugins }: { plugins: readonly Plugin[] }): void {
    for (const plugin of plugins) {
      const { transform } = plugin;
      // `Reflect.set` leaves a frozen plugin unchanged instead of throwing.
      if (typeof transform === 'function') Reflect.set(plugin, 'transform', withTrueMap(transform));
      else if (transform) Reflect.set(transform, 'handler', withTrueMap(transform.handler));
    }
  },
};
