// A runner's `projects`, the packages of a workspace, and names that differ between runs.
import assert from 'node:assert/strict';
import { lstatSync, symlinkSync } from 'node:fs';
import { count, GATE, HEAD, late, start } from './own-tests.mjs';

const BASELINE = 'act-timeline-baseline.json';
const DISH = `import { useEffect, useState } from 'react';
export function Dish({ load }) {
  const [dish, setDish] = useState('Loading');
  useEffect(() => void load().then(setDish), [load]);
  return <h1>{dish}</h1>;
}`;
const TEST = `${GATE}${HEAD.replace('../cases/parts', './Dish')}test('ends early', () => {
  render(<Dish load={async () => 'Soup'} />);
});\n`;

/** Two packages with a test of the same name in a file of the same name. Gives the command that runs the one it is in. */
function workspace(project) {
  start(project, {});
  // Vite loads no file from above its root, unless that is in a workspace.
  project.write('lerna.json', '{}');
  const [program, ...rest] = project.command();
  const config = project.read(`${project.runner}.config.mjs`).replaceAll('"./', `"${project.path('.')}/`);
  for (const name of ['a', 'b']) {
    const files = {
      'package.json': '{}',
      'src/Dish.tsx': DISH,
      'src/dish.test.tsx': TEST,
      [`${project.runner}.config.mjs`]: config,
    };
    for (const [file, text] of Object.entries(files)) project.write(`own/${name}/${file}`, text);
  }
  return [project.path(program), ...rest];
}

export const PROJECT_CHECKS = {
  async 'each project keeps its own trace of a test, and fix repairs it once'(project) {
    start(project, {
      'a.test.tsx': `${HEAD}test('one', () => {\n  render(<Dish load={async () => 'Soup'} />);\n});\n`,
    });
    const args = [...project.command(), 'own/'];
    const file = `${project.runner}.config.mjs`;
    const projects =
      project.runner === 'jest'
        ? `{ projects: ['left', 'right'].map((displayName) => ({ ...config, displayName })) }`
        : `{ test: { projects: ['left', 'right'].map((name) => ({ test: { ...config.test, name } })) } }`;
    await project.node(args);
    project.write(
      file,
      `${project.read(file).replace('export default', 'const config =')}\nexport default ${projects};`,
    );
    await project.node(args);
    assert.deepEqual(
      project.traces().map(({ visit }) => visit.project),
      ['left', 'right'],
    );
    assert.match(
      (await project.cli('report')).output,
      /2 tests .* one \(left\)[^]*one \(right\)[^]*^2 tests: 2 with findings to fix/m,
    );

    const { code, output } = await project.cli(
      'fix',
      '--write',
      '--',
      project.options.node ?? process.execPath,
      ...args,
    );
    assert.equal(code, 0, output);
    assert.equal(count(project.read('own/a.test.tsx'), 'findByRole'), 1);
  },

  async 'packages share an output folder and a linked baseline, and paths are right from the root'(project) {
    const runner = workspace(project);
    const env = { ACT_TIMELINE_OUTPUT_DIR: project.path('own/out') };
    const codes = async () => [
      (await project.node(runner, env, 'own/a')).code,
      (await project.node(runner, env, 'own/b')).code,
    ];
    assert.deepEqual(await codes(), [1, 1]);
    const { output } = await project.cli('report', '--github', { env });
    for (const name of ['a', 'b']) {
      assert.match(output, new RegExp(`^::error file=own/${name}/src/Dish\\.tsx,line=4,`, 'm'));
      assert.match(output, new RegExp(`mount → own/${name}/src/Dish\\.tsx:4`));
    }
    const inPackage = await project.cli('report', '--github', { env, folder: 'own/a' });
    assert.match(inPackage.output, /^::error file=own\/b\/src\/Dish\.tsx,line=4,[^]*→ src\/Dish\.tsx:4/m);

    symlinkSync('own/accepted.json', project.path(BASELINE));
    assert.match((await project.cli('baseline', { env })).output, /2 entries, 2 added/);
    assert.ok(lstatSync(project.path(BASELINE)).isSymbolicLink());
    assert.match(project.read('own/accepted.json'), /late-update own\/b\/src\/Dish\.tsx Dish dish/);
    assert.deepEqual(await codes(), [0, 0]);
    const named = { env: { ...env, ACT_TIMELINE_BASELINE: '../accepted.json' }, folder: 'own/b' };
    assert.match((await project.cli('report', named)).output, /2 tests: 2 with accepted findings/);
    assert.match(
      (await project.cli('baseline', named)).output,
      /Wrote \.\.\/accepted\.json: 2 entries, 0 added, 0 removed/,
    );
  },

  async "a package's own baseline holds from the root too"(project) {
    const runner = workspace(project);
    await project.node(runner, {}, 'own/a');
    await project.cli('baseline', { folder: 'own/a' });
    const { results } = await project.test(['own/a/src']);
    assert.deepEqual(results, { 'ends early': 'passed' });
    assert.match((await project.cli('report')).output, /1 test: 1 with accepted findings/);
  },

  async 'fix edits the packages that a command at the root runs'(project) {
    const runner = workspace(project);
    const script = 'for name in a b; do (cd own/$name && "$@") || failed=1; done; exit $failed';
    const { code, stdout, output } = await project.cli(
      'fix',
      '--write',
      '--',
      'sh',
      '-c',
      script,
      'sh',
      project.options.node ?? process.execPath,
      ...runner,
    );
    assert.equal(code, 0, output);
    assert.deepEqual(stdout.match(/^\+\+\+ .*/gm), ['+++ b/own/a/src/dish.test.tsx', '+++ b/own/b/src/dish.test.tsx']);
  },

  async 'a test with a generated name can be accepted and repaired, and a second one is not accepted with it'(project) {
    const generated = `test('shows ' + crypto.randomUUID(), () => {\n  render(<Dish load={async () => 'Soup'} />);\n});\n`;
    const head = `import crypto from 'node:crypto';\n${HEAD}${GATE}`;
    start(project, { 'a.test.tsx': head + generated });
    await project.test(['own/']);
    await project.cli('baseline');
    const accepted = project.read(BASELINE);
    assert.equal((await project.test(['own/'])).code, 0);
    assert.match((await project.cli('report')).output, /^1 test: 1 with accepted findings\.$/m);
    await project.cli('baseline', '--drop-missing');
    assert.equal(project.read(BASELINE), accepted);
    assert.match(
      (await project.cli('fix', ...project.afterFlags('own/'))).output,
      /1 problem can be repaired in 1 file, 0 left/,
    );

    project.write('own/a.test.tsx', head + late('is new') + generated);
    assert.deepEqual(Object.values((await project.test(['own/'])).results), ['failed', 'passed']);
  },
};
