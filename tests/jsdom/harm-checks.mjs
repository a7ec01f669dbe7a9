// `fix` harms nothing.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { HEAD, start } from './own-tests.mjs';

const OPEN = `import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
export function open() {
  const clicks = [];
  render(<button onClick={() => clicks.push(1)} />);
  userEvent.click(screen.getByRole('button'));
  return { clicks };
}\n`;

const caller = (name, call = 'open', modifier = '') => `test${modifier}('${name}', async () => {
  const { clicks } = ${call}();
  await waitFor(() => expect(clicks).toHaveLength(1));
});\n`;
const importing = (names, from = './open') =>
  `import { waitFor } from '@testing-library/react';\nimport ${names} from '${from}';\n`;
const SELECTED = { 'open.tsx': OPEN, 'selected.test.tsx': importing('{ open }') + caller('selected') };

/** The text of each file under `own`. */
const filesOf = (project) =>
  readdirSync(project.path('own'), { recursive: true })
    .sort()
    .map((name) => [name, /\.\w+$/.test(name) && project.read(`own/${name}`)]);

export const HARM_CHECKS = {
  async 'a helper becomes async together with the callers that the command does not select'(project) {
    start(project, {
      'open.tsx': OPEN,
      'selected.test.tsx': importing('{ open }') + caller('chosen') + caller('left out by name'),
      'index.ts': `export * from './open';`,
      'renamed.test.tsx': importing('{ open as begin }', '.') + caller('renamed', 'begin'),
      'member.test.tsx': importing('* as page') + caller('member', 'page.open'),
    });
    const { code, output } = await project.cli('fix', '--write', ...project.afterFlags('own/selected', '-t', 'chosen'));
    assert.equal(code, 0, output);
    assert.match(project.read('own/open.tsx'), /export async function open/);
    const after = await project.test(['own/']);
    assert.deepEqual(Object.values(after.results), Array(4).fill('passed'), after.output);
  },

  async 'a helper stays as it is when a caller cannot be run, or cannot be found'(project) {
    const others = [
      [importing('{ open }') + caller('skipped', 'open', '.skip'), /its caller at own\/other\.test\.tsx:3 did not run/],
      [
        `${importing('{ open }')}const [begin] = [open];\n${caller('passed on', 'begin')}`,
        /used as a value at own\/other\.test\.tsx:3/,
      ],
    ];
    for (const [text, reason] of others) {
      start(project, { ...SELECTED, 'other.test.tsx': text });
      const before = filesOf(project);
      const { code, output } = await project.cli('fix', '--write', ...project.afterFlags('own/selected'));
      assert.equal(code, 1, output);
      assert.match(output, reason);
      assert.deepEqual(filesOf(project), before);
    }
  },

  async "a setup file's helper is edited only if all tests hold up, and never made async"(project) {
    const setup = `${OPEN.replace('export function open', 'globalThis.open = function ')}
      globalThis.show = (ui) => {
        const { container } = render(ui);
        container.querySelector('input').focus();
      };`;
    const field = `import { useState } from 'react';
      function Field() {
        const [hasFocus, setFocus] = useState(false);
        return <input data-focus={hasFocus} onFocus={() => setFocus(true)} />;
      }\n`;
    start(project, {
      'setup.tsx': setup,
      'selected.test.tsx': `import { waitFor } from '@testing-library/react';\n${field}${caller('selected')}test('focuses', () => show(<Field />));`,
      'other.test.tsx': `${field}test('depends on the delay', () => {
        show(<Field />);
        expect(document.querySelector('input').dataset.focus).toBe('false');
      });`,
    });
    const first = [project.entry, './own/setup.tsx'];
    const only = project.runner === 'jest' ? { roots: ['own'] } : { include: ['own/*.test.tsx'] };
    const command = [
      project.options.node ?? process.execPath,
      ...project.command({ first, config: only }),
      'own/selected',
    ];
    const { output } = await project.cli('fix', '--write', '--', ...command);
    assert.match(output, /own\/selected\.test\.tsx:\d+ calls it indirectly, so no await can be added there/);
    assert.match(output, /Running the other tests/);
    assert.equal((await project.test(['own/'], { first })).code, 0, output);
  },

  async 'a command that watches, updates snapshots and sets NODE_OPTIONS runs once and writes nothing'(project) {
    const stale = `// ${project.runner === 'jest' ? 'Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing' : 'Vitest Snapshot v1'}\n\nexports[\`gone 1\`] = \`1\`;\n`;
    start(project, {
      'a b.test.tsx': `${HEAD}test('has snapshots', () => {
  const { container } = render(<Dish load={async () => 'Soup'} />);
  expect(container.textContent).toMatchInlineSnapshot(\`"Loading"\`);
  expect(1).toMatchSnapshot();
});\n`,
      '__snapshots__/gone.test.tsx.snap': stale,
    });
    const before = filesOf(project);
    const flags = project.runner === 'jest' ? ['--watchAll', '--json'] : ['--watch', '--reporter', 'json'];
    const [program] = project.command();
    const script = `NODE_OPTIONS='${project.env().NODE_OPTIONS ?? ''}' CI= node "$@"`;
    const command = ['sh', '-c', script, 'sh', program, 'own/a b', '-u', ...flags, '--outputFile=own/results.json'];
    const env = project.options.node && { PATH: `${project.options.node.replace(/\/node$/, '')}:${process.env.PATH}` };
    const { stdout, output } = await project.cli('fix', '--', ...command, { env });
    assert.match(stdout, /toMatchSnapshot\(\);\n\+ {2}await screen\.findByRole/, output);
    assert.deepEqual(filesOf(project), before);
  },

  async 'SIGHUP ends the tests and removes the temporary folders'(project) {
    const text = `import { writeFileSync } from 'node:fs';\n${HEAD}test('hangs', async () => {
      render(<p />);
      writeFileSync('own/pid', String(process.pid));
      await new Promise(() => {});
    });`;
    start(project, { 'a.test.tsx': text });
    mkdirSync(project.path('own/tmp'));
    const args = ['node_modules/storybook-addon-act-timeline/dist/cli.js', 'fix', ...project.afterFlags('own/a')];
    const options = { cwd: project.folder, env: project.env({ TMPDIR: project.path('own/tmp') }), stdio: 'ignore' };
    const child = spawn(process.execPath, args, options);
    while (child.exitCode === null && !(existsSync(project.path('own/pid')) && project.read('own/pid')))
      await sleep(50);
    child.kill('SIGHUP');
    assert.deepEqual(await once(child, 'exit'), [2, null]);
    assert.deepEqual(
      readdirSync(project.path('own/tmp')).filter((name) => name.startsWith('act-timeline')),
      [],
    );
    // Once its parent has gone, it is another process that reaps it.
    const stat = `/proc/${project.read('own/pid')}/stat`;
    assert.ok(!existsSync(stat) || /\) Z /.test(readFileSync(stat, 'utf8')));
  },
};
