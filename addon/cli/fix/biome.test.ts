import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { withBiome } from './biome';

function projectWith(files: Record<string, string>) {
  const folder = scratchFolder(files);
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return { format: withBiome(folder, async (_path, _before, after) => after), path: join(folder, 'a.tsx') };
}

it("formats an edit as the project's Biome would, unless the file was not formatted before", async () => {
  const { format, path } = projectWith({ 'biome.json': '{"javascript":{"formatter":{"quoteStyle":"single"}}}' });
  expect(await format(path, "old('é ✓');\n", `old('é ✓');\nadded( "b" )\n`)).toBe("old('é ✓');\nadded('b');\n");
  expect(await format(path, 'old( "a" );\n', 'old( "a" );\nadded( "b" )\n')).toBe('old( "a" );\nadded( "b" )\n');
});

it('leaves a project alone that has not configured it', async () => {
  const { format, path } = projectWith({ 'a.tsx': '' });
  expect(await format(path, 'old();\n', 'old();\nadded( )\n')).toBe('old();\nadded( )\n');
});
