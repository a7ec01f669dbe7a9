import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { vite as storyPlugin } from '@storybook/csf-plugin';
import MagicString from 'magic-string';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { trueMaps } from './true-maps';

const STORIES = `import {
  join,
} from 'node:path';
export default { title: 'Lamp' };

export const Sleeps = {
  async play() {
    join();

    await   sleep(900);
  },
};
`;

/** Where the map of a real dev server puts the sleep. */
async function placeOfSleep(...plugins) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'true-maps-')));
  writeFileSync(join(root, 'lamp.stories.ts'), STORIES);
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
    optimizeDeps: { noDiscovery: true },
    plugins: [...plugins, trueMaps],
  });
  onTestFinished(() => server.close().finally(() => rmSync(root, { recursive: true })));
  const { code, map } = await server.transformRequest('/lamp.stories.ts');
  const above = code.slice(0, code.indexOf('sleep(900)')).split('\n');
  const { line, column } = originalPositionFor(new TraceMap(map), { line: above.length, column: above.at(-1).length });
  return `${line}:${column}`;
}

const HEAD = 'globalThis.one = 1;\nglobalThis.two = 2;\n';
const plugin = (enforce, transform) => ({ name: 'other', enforce, transform });

function addHead(code) {
  const text = new MagicString(code).prepend(HEAD);
  return { code: text.toString(), map: text.generateMap({ hires: true }) };
}

function readEarlierMaps(code) {
  this.getCombinedSourcemap();
  return addHead(code);
}

test.each([
  ["Storybook's plugin, after one that adds lines as Fast Refresh does", [plugin('pre', addHead), storyPlugin({})]],
  ["Storybook's plugin alone", [storyPlugin({})]],
  [
    'a plugin that reads the earlier maps and returns a true one',
    [plugin('pre', addHead), plugin('pre', readEarlierMaps)],
  ],
  ['lines added with a null map', [plugin('post', { handler: (code) => ({ code: HEAD + code, map: null }) })]],
  ['lines added with no map', [plugin('pre', (code) => HEAD + code)]],
  ['lines joined with no map', [plugin('pre', (code) => code.replace('{\n  join,\n}', '{ join }'))]],
  ['a line changed and moved with no map', [plugin('pre', (code) => HEAD + code.replace('(900);', '(900), 1;'))]],
])('a line stays true through %s', async (_, plugins) => {
  expect(await placeOfSleep(...plugins)).toBe('10:12');
});
