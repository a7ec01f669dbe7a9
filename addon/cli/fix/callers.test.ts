import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { callersOf } from '../../fix/callers';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { ProjectFiles } from './project-files';

const HELPER = 'src/test/helpers.ts';

/** Where the first function of the helper's file is called, or why that is not known. */
function callers(helper: string, others: Record<string, string> = {}) {
  const folder = realpathSync(scratchFolder({ 'package.json': {}, [HELPER]: helper, ...others }));
  mkdirSync(`${folder}/node_modules/@shop`, { recursive: true });
  symlinkSync(`${folder}/src`, `${folder}/node_modules/@shop/ui`);
  const { open, usersOf } = new ProjectFiles(folder);
  const file = open(HELPER)!;
  const callable = file.nodes.find(({ type }) => /Function|Method/.test(type))!;
  const { calls, unsafeReason } = callersOf(file, callable as never, usersOf);
  return unsafeReason ?? calls.map(([{ name }, { loc }]) => `${name}:${loc!.start.line}`).sort();
}

describe("a helper's callers", () => {
  const exported = 'export function open() {}';

  it.each([
    "import { open } from './test/helpers.js'; open();",
    "import { open as go } from '@/test/helpers'; go();",
    "import * as all from 'test/helpers'; all.open();",
    "const { open: go } = require('./test/helpers'); go();",
    "import { open } from '#unknown-alias'; open();",
    "import { open } from '@shop/ui'; open();",
    "import { open } from '@shop/ui/dist/test'; open();",
    "import { open } from './test'; open();",
  ])('include %s', (text) => {
    const others = {
      'src/a.test.ts': text,
      'src/test/index.ts': "export * from './helpers';",
      'src/package.json': '{}',
    };
    expect(callers(exported, others)).toEqual(['src/a.test.ts:1']);
  });

  it('leave out other functions of that name', () => {
    const others = {
      'node_modules/opener/package.json': '{}',
      'src/a.test.ts': "import { open } from 'opener'; import { other } from './test/helpers'; open(); window.open();",
      'src/b.test.ts': 'function open() {} open();',
    };
    expect(callers(exported, others)).toEqual([]);
    expect(callers('{ const open = () => {};\nopen(); }\n{ const open = () => {}; open(); }')).toEqual([`${HELPER}:2`]);
  });

  it('include those of a method', () => {
    const others = { 'src/a.test.ts': "import { Page } from './test/helpers'; new Page().open();" };
    expect(callers('export class Page { open() {} }', others)).toEqual(['src/a.test.ts:1']);
  });

  it.each([
    ['export default function open() {}', {}, 'it is a default export'],
    ['function open() {}\nall.forEach(open);', {}, `it is used as a value at ${HELPER}:2`],
    [
      exported,
      { 'src/b.ts': "export { open as go } from './test/helpers';" },
      'src/b.ts exports it under another name',
    ],
    [
      exported,
      { 'src/b.ts': "import { open } from './test/helpers'; (" },
      'src/b.ts may call it, and cannot be edited',
    ],
  ])('are in doubt after %s', (helper, others, doubt) => expect(callers(helper, others)).toBe(doubt));
});
