import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { expect, test } from 'vitest';
import { storyMaps } from './story-maps';

function fixed(name, handler) {
  const plugin = { name, transform: { handler } };
  storyMaps.configResolved({ plugins: [plugin] });
  return plugin.transform.handler;
}

test('the docs plugin is given a map that moves nothing', () => {
  const transform = fixed('plugin-csf', function () {
    return this.getCombinedSourcemap();
  });
  const map = new TraceMap(transform.call({ getCombinedSourcemap: () => 'earlier' }, 'one\ntwo', 'a.tsx'));
  expect(originalPositionFor(map, { line: 2, column: 1 })).toMatchObject({ source: 'a.tsx', line: 2, column: 1 });
});

test.each([
  [null, 2],
  [{ mappings: '' }, 4],
])('with the map %j, a second line after the preamble is line %d', async (map, line) => {
  const preamble = 'import { setup as __sbInitializePreviewGlobals } from "x";\n__sbInitializePreviewGlobals();\n';
  const transform = fixed('storybook:external-globals-plugin', (code) => ({ code: preamble + code, map }));
  expect((await transform('one\ntwo', 'a.tsx')).code.split('\n').indexOf('two') + 1).toBe(line);
});
