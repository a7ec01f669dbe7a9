import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finding, trace } from '../../tests/runner/sample-traces';
import { scratchFolder } from '../../tests/runner/scratch-folder';
import { folderOf, rebase } from './rebase';
import { isSameTest, matchTests, renamedId, testIds } from './test-id';

/** A test that an earlier one's timer has landed in, as it is written when the tests' paths begin with `prefix`. */
function written(prefix: string, folder: string) {
  const [title, file] = [`${prefix}${folder}/a.test.tsx`, `${prefix}${folder}/a.ts`];
  const [own, earlier] = testIds(title, ['one', 'two']).map((id, at) => ({ id, title, name: `${at}` }));
  const source = { file, line: 3 };
  const texts = { message: `${title} / 1 left a timer (${file}:3).`, cause: `timer → ${file}:3`, fix: `In ${file}.` };
  return trace('', {
    ...{ story: own, runner: 'jest', visit: { accepted: [`late-update ${file} Dish`] } },
    events: [
      { kind: 'leak', id: 1, at: 0, story: earlier!, work: 'timeout', label: 'timer', source },
      {
        kind: 'update',
        id: 2,
        at: 0,
        component: 'A',
        instance: 1,
        verdict: 'late',
        type: 'class',
        source,
        ownCaller: source,
      },
    ],
    findings: [finding({ ...texts, source, blame: earlier, key: `leaked-work ${file} ${earlier!.id} timeout` })],
  });
}

describe('a trace that is read in another folder', () => {
  it('is what the test would have written there', () => {
    const name = fc.stringMatching(/^[a-z(][\w ()+$[\]é-]{0,8}$/);
    fc.assert(
      fc.property(name, name, (one, inner) => {
        const [inPackage, atRoot] = [written('', inner), written(`packages/${one}/`, inner)];
        expect(rebase(inPackage, `/repo/packages/${one}`, '/repo')).toEqual(atRoot);
        expect(rebase(atRoot, '/repo', `/repo/packages/${one}`)).toEqual(inPackage);
      }),
      { seed: 1 },
    );
  });

  it('starts from the folder that has its test file', () => {
    const root = scratchFolder({ '.git': '', 'web/src/a.test.tsx': '' });
    const run = { id: '1', startedAt: '', runner: 'jest' as const };
    const from = (path: string, fields: object, here = root) =>
      folderOf(`${root}/${path}`, fields, 'src/a.test.tsx', here);
    expect(from('downloaded/traces/a.json', { run: { ...run, folder: 'web' } })).toBe(`${root}/web`);
    // The trace of an earlier release does not name its folder.
    expect(from('web/out/traces/a.json', { run, visit: { file: '../src/a.test.tsx' } })).toBe(`${root}/web`);
    expect(from('out/traces/a.json', { run: { ...run, folder: 'app' } }, `${root}/web`)).toBe(`${root}/web`);
  });
});

describe('a test', () => {
  it('is known by its id, and else by its place', () => {
    expect(matchTests(['a', 'x1', 'b'], ['b', 'x2', 'a'])).toEqual([2, 1, 0]);
    expect(matchTests(['a', 'b'], ['c', 'a', 'b'])).toEqual([-1, 0, 1]);
    expect(matchTests(['a', 'b'], ['c', 'a'])).toEqual([-1, 0]);
  });

  it('stays the same one when its name is masked', () => {
    const [first, second] = testIds('a.test.ts', ['types Ab12cd', 'types Ab12cd']) as [string, string];
    const masked = renamedId(second, 'a.test.ts', 'types •••');
    expect([masked.includes('ab12cd'), isSameTest(masked, second), isSameTest(masked, first)]).toEqual([
      false,
      true,
      false,
    ]);
  });
});
