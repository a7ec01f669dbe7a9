import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import type { Candidate } from '../../fix/candidates';
import { Repair } from '../../fix/edits';
import { projectEslint } from './eslint';
import { projectFormat } from './prettier';
import { ProjectFiles } from './project-files';
import { StaticChecks } from './static-checks';

/** Checks edits of one file with the real ESLint. Each edit replaces the first statement that has this text. */
async function check(text: string, rules: object, replacements: Record<string, string>) {
  const config = `export default [{ rules: ${JSON.stringify(rules)} }];`;
  const folder = scratchFolder({ 'a.js': text, 'eslint.config.mjs': config, '.prettierignore': '*' });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const files = new ProjectFiles(folder);
  const file = files.open('a.js')!;
  const edits = Object.entries(replacements).map(([key, code]) => {
    const statement = file.ofType('ExpressionStatement').find((one) => file.textOf(one) === key)!;
    const repair = new Repair().replace(file, statement, code);
    return { key, file, statement, repair: () => repair } as unknown as Candidate;
  });
  const checks = new StaticChecks([projectEslint(folder)!], projectFormat(folder), files.pathOf);
  const rejected = (await checks.rejections(edits)).map(({ candidate }) => candidate.key);
  return { rejected, text: (await checks.textsOf(edits)).get(file), failures: [...checks.failures] };
}

it.each(['', '\ufeff'])(
  'formats its own code for a rule that the file already breaks, and no other code',
  async (bom) => {
    const rules = { 'space-before-function-paren': ['error', 'never'] };
    expect(
      await check(`${bom}old(async () => {});\ngo();\n`, rules, { 'go();': 'go();\nact(async () => {});' }),
    ).toEqual({
      rejected: [],
      text: `${bom}old(async () => {});\ngo();\nact(async() => {});\n`,
      failures: [],
    });
  },
);

it('blames only the edit that adds a message, and not one on a line that had it already', async () => {
  const edits = { 'alert(one);': 'alert(one, first);', 'go();': 'go();\nalert(two);' };
  const { rejected } = await check('alert(one);\nstop();\ngo();\n', { 'no-alert': 'error' }, edits);
  expect(rejected).toEqual(['go();']);
});
