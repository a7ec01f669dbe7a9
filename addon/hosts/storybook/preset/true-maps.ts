import { encodedMappings, TraceMap, type DecodedSourceMap } from '@jridgewell/trace-mapping';
import { patchMethod } from '../../../record/core/patch';
import { withoutEarlierMaps, type Mappings } from './doubled-map';
import { mapOfMovedLines } from './missing-map';
import { wrappingTransforms, type Context, type Result, type Transform } from './transforms';

const isProjectScript = (path: string): boolean =>
  /\.[cm]?[jt]sx?$/.test(path) && !/node_modules|virtual:|^\0/.test(path);

function sourceMap(mappings: Mappings, path: string, input: string): object {
  const map: DecodedSourceMap = { version: 3, names: [], sources: [path], sourcesContent: [input], mappings };
  return { ...map, mappings: encodedMappings(new TraceMap(map)) };
}

function withTrueMap(transform: Transform): Transform {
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

  return function (...args) {
    const path = args[1].split('?', 1)[0]!;
    return isProjectScript(path) ? checked(this, path, ...args) : transform.apply(this, args);
  };
}

/** A Vite plugin that corrects the source map of any plugin that would shift the project's lines. It changes no code. */
export const trueMaps = {
  name: 'act-timeline:true-maps',
  configResolved: wrappingTransforms(withTrueMap),
};
