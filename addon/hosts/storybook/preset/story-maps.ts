// Two of Storybook's own Vite plugins shift the source maps of story files by a few lines.

type Transform = (this: object, code: string, id: string, ...rest: unknown[]) => unknown;

interface Plugin {
  name: string;
  transform?: Transform | { handler: Transform };
}

const identityMap = (code: string, id: string): object => ({
  version: 3,
  names: [],
  sources: [id],
  sourcesContent: [code],
  mappings: code.split('\n').map(({ length }, line) => Array.from({ length }, (_, at) => [at, 0, line, at])),
});

/** Storybook 10 joins its map with those of the earlier transforms, which Vite then does again. */
const withoutEarlierMaps = (transform: Transform): Transform =>
  function (code, id, ...rest) {
    const context = new Proxy(this, {
      get(target, key) {
        if (key === 'getCombinedSourcemap') return () => identityMap(code, id);
        const value: unknown = Reflect.get(target, key);
        return typeof value === 'function' ? value.bind(target) : value;
      },
    });
    return transform.call(context, code, id, ...rest);
  };

const PREAMBLE = /^(import .*__sbInitializePreviewGlobals.*;)\n(__sbInitializePreviewGlobals\(\);)\n/;

/** Storybook 11 puts two lines in front, and tells Vite that nothing has moved. */
const withPreambleInLine = (transform: Transform): Transform =>
  async function (...args) {
    const result = (await transform.apply(this, args)) as { code?: string; map?: unknown } | undefined;
    return result?.code && result.map === null ? { ...result, code: result.code.replace(PREAMBLE, '$1 $2 ') } : result;
  };

const FIXES = new Map([
  ['plugin-csf', withoutEarlierMaps],
  ['storybook:external-globals-plugin', withPreambleInLine],
]);

/** A Vite plugin that keeps the lines of story files true. */
export const storyMaps = {
  name: 'act-timeline:story-maps',
  configResolved({ plugins }: { plugins: readonly Plugin[] }): void {
    for (const { name, transform } of plugins) {
      // In the versions that need no fixing, `transform` is a plain function.
      if (typeof transform === 'object') transform.handler = FIXES.get(name)?.(transform.handler) ?? transform.handler;
    }
  },
};
