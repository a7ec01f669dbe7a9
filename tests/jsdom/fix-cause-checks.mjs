// `fix` makes one edit for one cause, in the project's own way, and says what it dropped.
import assert from 'node:assert/strict';
import { NEW_WAITS, SHARED_CAUSES, SUPPORT } from './fix-cases.mjs';
import { count, start } from './own-tests.mjs';

function waitsIn(diff) {
  const files = diff.split(/^\+\+\+ b\/own\//m).slice(1);
  const waits = (text) => [...text.matchAll(/^\+\s*(.*\bawait .*)/gm)].map(([, line]) => line);
  return Object.fromEntries(files.map((text) => [text.split('\n', 1)[0], waits(text)]));
}

const filesOf = (cases) => Object.fromEntries(Object.entries(cases).map(([name, text]) => [`${name}.test.tsx`, text]));

const QUIET = `import { render } from '@testing-library/react';
import { Drawer } from './Drawer';
test.each([1, 2, 3])('drawer %s', () => {
  render(<Drawer />);
});\n`;

const OPEN_ACT = `import { act, render, screen } from '@testing-library/react';
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
test('leaves an act open', async () => {
  render(<p>First</p>);
  act(async () => sleep(50));
});
test('is sound', () => {
  render(<p>Second</p>);
  expect(screen.getByText('Second')).toBeTruthy();
});\n`;

const DONE = `import { render } from '@testing-library/react';
import { Drawer } from './Drawer';
test('calls back', (done) => {
  render(<Drawer />);
  done();
});\n`;

const FLUSHES = `import { render } from '@testing-library/react';
import { Dish } from '../cases/parts';
import { Drawer } from './Drawer';
const flush = () => new Promise((resolve) => setTimeout(resolve, 0));
${['<Drawer />', '<Drawer title="Tea" />', "<Dish load={async () => 'Soup'} />"]
  .map((ui, at) => `test('flushes ${at}', async () => {\n  render(${ui});\n  await flush();\n});`)
  .join('\n')}\n`;

const CRASHES = `import { render } from '@testing-library/react';
import { useEffect, useState } from 'react';
function Rows() {
  const [rows, setRows] = useState([]);
  useEffect(() => void Promise.resolve(undefined).then(setRows), []);
  return <p>{rows.length} rows</p>;
}
test('ends before the crash', () => {
  render(<Rows />);
});\n`;

const FLAG_STAYS_ON = `import { configure, render, screen } from '@testing-library/react';
import { Dish } from '../cases/parts';
configure({ asyncWrapper: (work) => work() });
test('waits as a second copy would', async () => {
  render(<Dish load={async () => 'Soup'} />);
  await screen.findByText('Soup');
});\n`;

const hookTests = (wait) => `import { renderHook, waitFor } from '@testing-library/react';
import { useLoaded } from './useLoaded';
test.each([1, 2])('loads %s', async () => {
  const { result } = renderHook(() => useLoaded());
  ${wait}
});\n`;

const HOOKS = {
  'useLoaded.ts': `import { useEffect, useState } from 'react';
export function useLoaded() {
  const [value, setValue] = useState(0);
  useEffect(() => void Promise.resolve(7).then(setValue), []);
  return value;
}\n`,
  'waits.test.tsx': hookTests('await waitFor(() => expect(result.current).toBe(7));'),
  'other.test.tsx': hookTests('expect(result).toBeTruthy();'),
};

const EARLY_ACTION = `import { fireEvent, render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
function Notice() {
  const [text, setText] = useState('');
  useEffect(() => void setTimeout(setText, 20, 'Open'), []);
  useEffect(() => {
    if (text === 'Open') document.addEventListener('keydown', () => setText('Closed'), { once: true });
  }, [text]);
  return <p>{text}</p>;
}
test('closes', async () => {
  render(<Notice />);
  await screen.findByText('Open');
  fireEvent.keyDown(document);
  expect(screen.getByText('Closed')).toBeTruthy();
});\n`;

const SHARED_RENDER = `import { render, screen } from '@testing-library/react';
import { Dish } from '../cases/parts';
function show() {
  render(<main><h2>Menu</h2><Dish load={async () => 'Soup'} /></main>);
}
${[1, 2, 3].map((at) => `test('renders ${at}', () => {\n  show();\n  screen.getByText('Menu');\n});`).join('\n')}
test('has no alert while it loads', () => {
  show();
  expect(screen.queryByRole('alert')).toBeNull();
});\n`;

const UNAWAITED_IN_ACT = `import { act, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useState } from 'react';
function Count() {
  const [count, setCount] = useState(0);
  return <button onClick={() => setCount(count + 1)}>{count}</button>;
}
test('clicks', async () => {
  render(<Count />);
  await act(() => {
    userEvent.click(screen.getByRole('button'));
    userEvent.hover(screen.getByRole('button'));
  });
});\n`;

const NO_ACT = `export default [{
  files: ['own/*.tsx'],
  languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
  rules: { 'no-restricted-syntax': ['error', { selector: 'CallExpression[callee.name="act"]', message: 'No act here.' }] },
}];`;

export const FIX_CAUSE_CHECKS = {
  async 'fix edits the place that the tests share, waits as the project does, and needs one run for it'(project) {
    const hasUse = !/"version": "18\./.test(project.read('node_modules/react/package.json'));
    const [cases, waits] = [{ ...SHARED_CAUSES }, { ...NEW_WAITS }];
    if (!hasUse) delete cases.suspends;
    if (!hasUse) delete waits['suspends.test.tsx'];
    start(project, { ...SUPPORT, ...filesOf(cases) });
    project.write('.prettierignore', 'own');
    const { code, stdout, output } = await project.cli('fix', '--write', ...project.afterFlags('own/'));
    assert.deepEqual(waitsIn(stdout), waits, output);
    assert.match(project.read('own/testId.test.tsx'), /^import \{ render, screen \} from '\.\/utils';/);
    assert.match(project.read('own/reset.test.tsx'), /afterEach\(\(\) => \{\s+act\(\(\) => \{\s+store\.set\(0\);/);
    assert.match(project.read('own/reset.test.tsx'), /\{\s+store\.set\(3\);\s+store\.set\(4\);\s+\}\);\s+expect/);
    assert.equal(count(project.read('own/middleware.test.tsx'), 'act(() => {'), 2, output);
    assert.equal(project.read('own/insideAct.test.tsx').match(/\);\n {2}await screen.+\n\}\);/g).length, 2);
    assert.deepEqual([code, output.match(/^Run \d+/gm)], [0, ['Run 1', 'Run 2']], output);
    assert.equal(output.includes('last resorts: 1 with act around render'), hasUse, output);
    const bare = await project.test(['own/'], { first: [] });
    assert.deepEqual([bare.code, bare.warnings], [0, []], bare.output);
  },
};

/** These take too long for every run, or need ESLint in the project. */
export const FIX_OPTION_CHECKS = {
  async 'fix blames the set-up for a wait that leaves the act flag on'(project) {
    start(project, { ...SUPPORT, 'flag.test.tsx': FLAG_STAYS_ON });
    const { stdout, output } = await project.cli('fix', ...project.afterFlags('own/'));
    assert.equal(stdout, '', output);
    assert.match(output, /in the project's set-up[^]*use one copy of @testing-library\/dom/);
  },

  async 'fix puts no wait before a check of what the loading screen lacks, and awaits no user event inside act'(
    project,
  ) {
    start(project, { ...SUPPORT, 'shared.test.tsx': SHARED_RENDER, 'inAct.test.tsx': UNAWAITED_IN_ACT });
    const { output } = await project.cli('fix', '--write', ...project.afterFlags('own/'));
    assert.match(
      project.read('own/shared.test.tsx'),
      /\n {2}show\(\);\n {2}(expect|await waitFor)\(.*queryByRole/,
      output,
    );
    assert.match(
      project.read('own/inAct.test.tsx'),
      /\n {2}await userEvent\.click.*\n {2}await userEvent\.hover/,
      output,
    );
    const bare = await project.test(['own/'], { first: [] });
    assert.deepEqual([bare.code, bare.warnings], [0, []], bare.output);
  },

  async 'fix does not call a test failing when only a wait would show its crash'(project) {
    start(project, { ...SUPPORT, 'crashes.test.tsx': CRASHES });
    const { stdout, output } = await project.cli('fix', ...project.afterFlags('own/'));
    assert.equal(stdout, '', output);
    assert.match(output, /because the test failed with the edit\.[^]*error +.*reading 'length'/);
    assert.doesNotMatch(output, /without any edit/);
  },

  async "fix borrows no wait for another file's variable"(project) {
    start(project, { ...SUPPORT, ...HOOKS });
    const { stdout, output } = await project.cli('fix', ...project.afterFlags('own/'));
    assert.deepEqual(Object.keys(waitsIn(stdout)), ['other.test.tsx'], output);
    assert.doesNotMatch(stdout, /toBe\(7\)/);
  },

  async 'fix leaves the calls of a flush helper that it has mended'(project) {
    start(project, { ...SUPPORT, 'flushes.test.tsx': FLUSHES });
    const { stdout, output } = await project.cli('fix', ...project.afterFlags('own/'));
    assert.match(stdout, /^\+const flush = \(\) => act\(/m, output);
    assert.doesNotMatch(stdout, /^-.*await flush/m);
  },

  async 'fix repairs the test that broke a later one, and leaves a test with a done callback alone'(project) {
    const hasDone = project.runner === 'jest';
    start(project, { ...SUPPORT, 'open.test.tsx': OPEN_ACT, ...(hasDone && { 'done.test.tsx': DONE }) });
    const { stdout, output } = await project.cli('fix', ...project.afterFlags('own/'));
    assert.deepEqual(waitsIn(stdout), { 'open.test.tsx': ['await act(async () => sleep(50));'] }, output);
    assert.match(output, /^1 problem can be repaired/m);
    assert.doesNotMatch(output, /Could not observe/);
    assert.equal(/calls back\. .* takes a done callback/.test(output), hasDone, output);
  },

  async "fix obeys the project's ESLint, lists a cause once, and adds settled() only on request"(project) {
    start(project, { ...SUPPORT, 'quiet.test.tsx': QUIET, 'hook.test.tsx': SHARED_CAUSES.hook });
    project.write('eslint.config.mjs', NO_ACT);
    const fix = (...flags) => project.cli('fix', ...flags, ...project.afterFlags('own/'));
    try {
      const { stdout, output } = await fix('--rejected', '--file', 'own/quiet*');
      assert.equal(stdout, '', output);
      assert.equal(count(output, 'Not fixed:'), 1, output);
      assert.match(output, /drawer 1 and 2 other tests\. .* because ESLint reports no-restricted-syntax for the edit/);
      assert.match(
        output,
        /^Dropped, because ESLint[^]*^ {2}\+ {2}await act\(async \(\) => \{\}\);[^]*^ {2}No act here\./m,
      );
      const asked = await fix('--settled', '--rule', 'late-update');
      assert.deepEqual(waitsIn(asked.stdout)['quiet.test.tsx'], ['await settled();'], asked.output);
      assert.match(asked.output, /last resorts: 1 with an import from this package/);
      assert.deepEqual([(await fix('--rule', 'fixed-sleep')).code], [0]);
      assert.match((await fix('--rule', 'late-updat')).output, /no rule "late-updat"\. Did you mean late-update\?/);
    } finally {
      project.remove('eslint.config.mjs');
    }
  },
};

/** Under Jest, React's scheduler uses timers, and so its effects always run before a wait ends. */
export const VITEST_FIX_CHECKS = {
  async 'fix lets an effect run before the action that needs it'(project) {
    start(project, { ...SUPPORT, 'keys.test.tsx': EARLY_ACTION });
    assert.equal((await project.cli('hunt', ...project.afterFlags('own/'))).code, 1);
    const { code, output } = await project.cli('fix', '--write', ...project.afterFlags('own/'));
    assert.match(project.read('own/keys.test.tsx'), /await act\(async \(\) => \{\}\);\n {2}fireEvent/, output);
    assert.equal(code, 0, output);
  },
};
