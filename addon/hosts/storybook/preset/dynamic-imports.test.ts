import { expect, test } from 'vitest';
import { withFollowedImports } from './dynamic-imports';

test('each import() is wrapped, also a nested one, and no line moves', async () => {
  const code = "const text = 'import(1)'\nimport('./a.js')\nimport(await import(name))";
  expect((await withFollowedImports(code)).split('\n').slice(0, 3)).toEqual([
    "const text = 'import(1)'",
    `__actTimelineImport(import('./a.js'), "\\"./a.js\\"")`,
    '__actTimelineImport(import(await __actTimelineImport(import(name))))',
  ]);
});

test('a module without one, or that does not parse, is left alone', async () => {
  expect(await withFollowedImports("import a from 'a'; // import(b)")).toBeUndefined();
  expect(await withFollowedImports("import('a'")).toBeUndefined();
});
