import { afterEach, expect, test, vi } from 'vitest';
import { bundledModules } from '../../hosts/storybook/preset/bundled-modules';
import { SourceMaps } from './source-maps';

const ORIGIN = 'http://localhost:6006';
const BUNDLE = '/node_modules/.cache/sb-vite/deps/ui.js?v=1';
const CODE = '// node_modules/a/index.js\none();\n// node_modules/@b/c/index.js\ntwo();';

afterEach(() => vi.unstubAllGlobals());

/** A page of a dev server, with our plugin or without. `sent` has the size of each response. */
function page(hasPlugin) {
  vi.stubGlobal('location', { origin: ORIGIN });
  let handle = (_request, _response, next) => next();
  const transformRequest = vi.fn(async (url) => (url === BUNDLE ? { code: CODE } : null));
  if (hasPlugin)
    bundledModules.configureServer({ middlewares: { use: (given) => (handle = given) }, transformRequest });
  const sent = [];
  async function fetch(url) {
    const text = await new Promise((end) =>
      handle({ url: url.slice(ORIGIN.length) }, { setHeader: () => ({ end }) }, () => end(CODE)),
    );
    sent.push(text);
    return new Response(text);
  }
  const open = () => new SourceMaps({ fetch }, { addon: 'dist', project: '/app', served: '/app' });
  return { open, sent, transformRequest };
}

test.each([true, false])("a frame in a bundle has its module's package (with the plugin: %s)", async (hasPlugin) => {
  const { open, sent, transformRequest } = page(hasPlugin);
  for (const sources of [open(), open()]) {
    const at = (line) => sources.packageAt({ url: ORIGIN + BUNDLE, line, column: 1 });
    expect([await at(2), await at(4)]).toEqual(['a', '@b/c']);
  }
  expect(sent.map((text) => text === CODE)).toEqual([!hasPlugin, !hasPlugin]);
  expect(transformRequest).toHaveBeenCalledTimes(Number(hasPlugin));
});

test("a package's own file is not fetched", async () => {
  const { open, sent } = page(true);
  const url = `${ORIGIN}/node_modules/.pnpm/axe-core@4/node_modules/axe-core/axe.js?v=1`;
  expect([await open().packageAt({ url, line: 9, column: 1 }), sent]).toEqual(['axe-core', []]);
});

const MAP = JSON.stringify({ version: 3, sources: ['project:///src/A.tsx'], names: [], mappings: 'AAEA' });

test.each([
  ['beside it', { '/assets/a.js.map': MAP }, ['/assets/a.js.map']],
  [
    'elsewhere',
    { '/assets/a.js': '//# sourceMappingURL=../a.map', '/a.map': MAP },
    ['/assets/a.js.map', '/assets/a.js', '/a.map'],
  ],
])("a built script's map is found %s", async (_, files, requests) => {
  vi.stubGlobal('location', { origin: ORIGIN });
  const fetch = vi.fn(async (url) => new Response(files[url.slice(ORIGIN.length)] ?? '<!doctype html>'));
  const sources = new SourceMaps({ fetch }, { addon: 'dist', hasMapFiles: true });
  const place = await sources.placeOf({ url: `${ORIGIN}/assets/a.js`, line: 1, column: 1 });
  expect(place).toMatchObject({ file: 'src/A.tsx', line: 3 });
  expect(fetch.mock.calls.map(([url]) => url.slice(ORIGIN.length))).toEqual(requests);
});
