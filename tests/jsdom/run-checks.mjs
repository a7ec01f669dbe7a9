// `act-timeline run`, `--json`, and what the setup line alone prints.
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { count, GATE, HEAD, late, sound, start } from './own-tests.mjs';

const WARNING = 'not wrapped in act';
const many = (length) => Array.from({ length }, (_, at) => late(`late ${at}`)).join('');

/** The command of a project that has no setup line, and whose setup leaves React's warnings in the log. */
function bare(project, { first = [], config } = {}) {
  const key = project.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles';
  const command = project.command({ config: { [key]: [...first, './api.ts'], ...config } });
  // Vitest hides the logs of passing tests from a coding agent.
  const reporter = project.runner === 'jest' ? '--reporters=default' : '--reporter=default';
  return [project.options.node ?? process.execPath, ...command, 'own/', reporter];
}

const run = (project, flags = [], options) => project.cli('run', ...flags, '--', ...bare(project, options));

export const RUN_CHECKS = {
  async 'run needs no setup line, holds back the warnings, and ends with each cause once'(project) {
    start(project, {
      'a.test.tsx': HEAD + many(30) + sound('sound'),
      'b.test.tsx': `${HEAD}${many(9)}test('spies', async () => {
          const spy = runnerApi.spyOn(console, 'error');
          render(<Dish load={() => Promise.resolve('Soup')} />);
          await Promise.resolve().then().then();
          expect(String(spy.mock.calls[0])).toContain('not wrapped');
          spy.mockRestore();
        });
        test('logs', () => void render(<p ref={(p) => void (p && console.error('A log of its own'))} />));`,
    });
    const { code, output, stdout } = await run(project);
    assert.equal(code, 0, output);
    assert.equal(count(output, WARNING), 0, output);
    assert.match(output, /A log of its own/);
    assert.doesNotMatch(output, /jsdom\.cjs/);
    assert.match(output, /Tests:? +42 passed/);
    assert.equal(count(output, 'late-update'), 1, output);
    const summary = stdout.slice(stdout.indexOf('\nAct Timeline\n'));
    assert.match(
      summary,
      /39 tests \(39 act warnings\), such as own\/a\.test\.tsx \/ late 0\n +late-update +Dish set `dish`/,
    );
    assert.match(summary, /in +own\/a\.test\.tsx \(30\), own\/b\.test\.tsx \(9\)/);
    assert.match(summary, /To repair the tests: .* fix -- .* own\//);
    assert.ok(summary.split('\n').length <= 24, summary);
    assert.equal(project.read('act-timeline/.gitignore'), '*\n');
  },

  async 'run --json has this run alone, and exits as the command did'(project) {
    start(project, { 'old.test.tsx': HEAD + late('old') });
    await project.test(['own/']);
    project.write('own/a.test.tsx', HEAD + many(2) + sound('fails', 'expect(1).toBe(2)'));
    // The project's own line is there too, and a setup file imports it once more.
    project.write('own/setup.ts', `import '${project.entry}';`);
    const command = bare(project, { first: [project.entry, './own/setup.ts'] }).map((word) =>
      word === 'own/' ? 'own/a' : word,
    );
    const { code, stdout, output } = await project.cli('run', '--json', '--', ...command);
    const { findings, failures, next, ...rest } = JSON.parse(stdout);
    assert.deepEqual([code, rest.version, rest.exitCode], [1, 1, 1], output);
    assert.match(rest.summary, /^3 tests: 1 failed, 2 with findings to fix\. 1 cause\.$/);
    assert.deepEqual(
      failures.map(({ file, name }) => [file, name]),
      [['own/a.test.tsx', 'fails']],
    );
    const [{ message, cause, advice, source, ...finding }] = findings;
    assert.deepEqual(finding, {
      ...{ rule: 'late-update', severity: 'error', component: 'Dish', actWarnings: 2 },
      tests: [0, 1].map((at) => ({ file: 'own/a.test.tsx', name: `late ${at}`, line: 3 + at })),
    });
    assert.ok(message && cause && advice.includes('own/a.test.tsx:3') && source.file === 'cases/parts.tsx');
    assert.equal((await project.cli(...next[0].split(' ').slice(2))).code, 1);
  },

  async 'with the setup line alone a cause is printed once in a file, or not at all'(project) {
    start(project, { 'a.test.tsx': HEAD + many(5), 'gated.test.tsx': GATE + HEAD + many(2) });
    const { output } = await project.test(['own/a']);
    assert.equal(count(output, 'late-update  Dish'), 1, output);
    assert.match(output, /4 more tests in own\/a\.test\.tsx had a cause that is printed above/);
    const quiet = await project.test(['own/'], { env: { ACT_TIMELINE_QUIET: '1' } });
    assert.doesNotMatch(quiet.output, /reported only|printed above/);
    assert.match(quiet.output, /Act Timeline failed own\/gated\.test\.tsx \/ late 1\s+late-update/);
    assert.equal(project.traces().length, 7);
  },
};

const CONFIGURE = `import { configure } from 'storybook-addon-act-timeline/test';\n`;

export const LONG_RUN_CHECKS = {
  async 'run keeps the warnings that it does not account for'(project) {
    const settings = ["{ ignore: ['Dish'] }", "{ test: 'off' }", '{ disable: true }', '{}'];
    const tests = settings.map((one, at) => `describe('${at}', () => { configure(${one}); ${late('late')} });`);
    start(project, { 'a.test.tsx': CONFIGURE + HEAD + tests.join('\n') });
    // Jest prints at once if it runs one file, and otherwise after each file.
    for (const other of [false, true]) {
      if (other) project.write('own/b.test.tsx', HEAD + sound('sound'));
      const { output } = await run(project);
      assert.equal(count(output, `inside a test was ${WARNING}`), 3, output);
    }
  },

  async 'run holds back "not configured to support act" where a finding explains it'(project) {
    const test = (name) => `test('${name}', async () => {
      render(<Dish load={() => new Promise((resolve) => setTimeout(resolve, 5, 'Soup'))} />);
      await act(() => waitFor(() => new Promise((resolve) => setTimeout(resolve, 30))));
    });`;
    const off = `describe('off', () => { configure({ rules: { 'needless-act': 'off' } }); ${test('off')} });`;
    start(project, {
      'a.test.tsx': `${CONFIGURE}import { act, waitFor } from '@testing-library/react';\n${HEAD}${test('on')}${off}`,
    });
    const lines = (output) => output.match(/^ *(Warning: )?The current testing environment is not configured/gm).length;
    const plain = await project.node(bare(project).slice(1));
    assert.equal(2 * lines((await run(project)).output), lines(plain.output));
  },

  async 'run counts "not configured to support act" for a missing await and for act inside a wait'(project) {
    const slow = "render(<Dish load={() => new Promise((resolve) => setTimeout(resolve, 20, 'Soup'))} />)";
    const pause = 'new Promise((resolve) => setTimeout(resolve, 60))';
    start(project, {
      'a.test.tsx': `import { act, waitFor } from '@testing-library/react';\n${HEAD}
        test('inside', async () => {
          ${slow};
          await waitFor(() => act(() => waitFor(() => ${pause})));
        });
        test('unawaited', async () => {
          ${slow};
          await act(async () => { waitFor(() => ${pause}); await ${pause}; await ${pause}; });
        });`,
    });
    const { stdout, output } = await run(project, ['--json']);
    const loud = JSON.parse(stdout).findings.filter(({ actWarnings }) => actWarnings);
    assert.deepEqual(
      loud.map(({ rule, tests, actWarnings }) => [rule, tests[0].name, actWarnings]),
      [
        ['missing-await', 'unawaited', 1],
        ['needless-act', 'inside', 1],
      ],
      output,
    );
    assert.doesNotMatch(output, /The current testing environment/);
  },

  async 'fix --json says what it tried, what the test did, and what no edit of a test can remove'(project) {
    start(project, {
      'a.test.tsx': `${HEAD}import { waitFor } from '@testing-library/react';
import { useState } from 'react';
test('moves the lines', () => {
  render(<Dish load={() => Promise.resolve('Soup')} />);
});
test('fails after any wait', async () => {
  let hasWaited = false;
  setTimeout(() => (hasWaited = true));
  render(<Dish load={() => Promise.resolve('Soup')} />); // rendered
  await Promise.resolve().then().then();
  expect(screen.queryByText('Soup') ?? hasWaited).toBe(false);
});
test('toast', () => {
  function Toast() {
    const [text, setText] = useState('Saved');
    return <button onClick={() => setTimeout(() => setText(''), 60_000)}>{text}</button>;
  }
  render(<Toast />);
  screen.getByRole('button').click();
});`,
      'b.test.tsx': `${HEAD}import { waitFor } from '@testing-library/react';
test('false', async () => {
  render(<p>Soup</p>);
  waitFor(() => expect('Soup').toBe('Salad'));
});`,
    });
    const { stdout, output } = await project.cli('fix', '--json', '--write', '--', ...bare(project));
    const { failures, findings, summary } = JSON.parse(stdout);
    assert.deepEqual([failures.length, failures[0].name], [1, 'false'], output);
    assert.match(failures[0].diff, /^\+ +await waitFor/m);
    const [update, timer] = findings;
    const line = project.read('own/a.test.tsx').split('// rendered')[0].split('\n').length;
    assert.deepEqual([line, update.rule, timer.rule], [12, 'unguarded-update', 'pending-at-teardown'], output);
    assert.equal(update.timeline[0], 'line 12: render(<Dish />)');
    assert.match(update.timeline[1], /OUTSIDE ACT: Dish set `dish`/);
    assert.match(update.tried[0].edit, /^\+ +await /m);
    assert.match(update.tried[0].result, /^the test failed with the edit\n.*expect/);
    assert.match(summary, /No edit of a test can remove 1 other warning/);
  },

  async 'run names the mistake behind an update, and fix repairs a wait that has no matcher'(project) {
    const dish = (name) => `render(<Dish load={() => Promise.resolve('${name}')} />)`;
    start(project, {
      'a.test.tsx': `import { fireEvent, waitFor } from '@testing-library/react';
import { useState } from 'react';
${HEAD}test('no matcher', async () => {
  render(<Dish load={() => new Promise((resolve) => setTimeout(() => setTimeout(resolve, 0, 'Soup')))} />);
  await waitFor(() => {
    expect(screen.queryByText('Soup'));
  });
  await new Promise((resolve) => setTimeout(() => setTimeout(resolve, 20)));
});
test('has a matcher', async () => {
  ${dish('Soup')};
  await waitFor(() => void expect(screen.queryByText('Soup')).${project.runner === 'jest' ? 'toBeTruthy()' : 'to.exist'});
});
test('fires in the wait', async () => {
  function Field() {
    const [count, setCount] = useState(0);
    const check = () => setTimeout(() => setTimeout(setCount, 10, (old) => old + 1));
    return <input onBlur={check} aria-label={count ? 'Checked' : 'New'} />;
  }
  render(<Field />);
  await waitFor(() => {
    fireEvent.focusOut(screen.getByRole('textbox'));
    screen.getByLabelText('Checked');
  });
  await new Promise((resolve) => setTimeout(() => setTimeout(resolve, 40)));
});`,
    });
    const { findings } = JSON.parse((await run(project, ['--json'])).stdout);
    const adviceFor = (rule, name) => findings.find((one) => one.rule === rule && one.tests[0].name === name)?.advice;
    assert.match(adviceFor('ineffective-wait', 'no matcher'), /a matcher.* \(at own\/a\.test\.tsx:7\)/);
    assert.equal(adviceFor('unguarded-update', 'no matcher'), adviceFor('ineffective-wait', 'no matcher'));
    assert.equal(adviceFor('ineffective-wait', 'has a matcher'), undefined);
    assert.match(
      adviceFor('unguarded-update', 'fires in the wait'),
      /^fire the event once.* \(at own\/a\.test\.tsx:23\)/,
    );
    const { output } = await project.cli('fix', '--write', '--rule', 'ineffective-wait', '--', ...bare(project));
    assert.match(
      project.read('own/a.test.tsx'),
      /\{\n +expect\(screen\.queryByText\('Soup'\)\)\.toBeTruthy\(\);/,
      output,
    );
  },

  async 'under run, a suite that fails on a warning still fails'(project) {
    start(project, {
      'a.test.tsx': HEAD + late('late'),
      'strict.cjs': `const { error } = console; let seen = 0;
        console.error = (...args) => { seen++; error(...args); };
        globalThis.warningsSeen = () => seen;`,
      'after.ts': 'afterAll(() => expect(warningsSeen()).toBe(0));',
    });
    const early = project.runner === 'jest' ? { setupFiles: ['./own/strict.cjs'] } : {};
    const first = [...(project.runner === 'jest' ? [] : ['./own/strict.cjs']), './own/after.ts'];
    const { code, output } = await run(project, [], { first, config: early });
    assert.equal(code, 1, output);
    assert.match(output, /Test files that failed or did not finish\n +own\/a\.test\.tsx/);
  },

  async "run leaves the project's reporters and hooks as they are"(project) {
    start(project, { 'a.test.tsx': HEAD + late('late') });
    const isJest = project.runner === 'jest';
    const seen = "(text) => require('node:fs').appendFileSync('own/seen.log', `${text}\\n`)";
    project.write(
      'own/reporter.cjs',
      `const note = ${seen}; module.exports = class { on${isJest ? 'RunComplete' : 'Init'}() { note('reporter'); } };`,
    );
    const command = bare(project, { config: { reporters: ['default', './own/reporter.cjs'] } }).slice(0, -1);
    if (!isJest) {
      const hook = `"test":{onConsoleLog: (text) => void appendFileSync('own/seen.log', text),`;
      const config = project
        .read('vitest.config.mjs')
        .replace('"test":{', hook)
        .replace('"default"', '["default", {"silent": false}]');
      project.write('vitest.config.mjs', `import { appendFileSync } from 'node:fs';\n${config}`);
    }
    const { output } = await project.cli('run', '--', ...command);
    assert.equal(count(output, WARNING), 0, output);
    assert.match(project.read('own/seen.log'), isJest ? /^reporter\n$/ : /^reporter\n(Warning: )?An update to Dish/);
  },

  async 'run gets in through a package script, from an addon that is not installed, and ends watch mode'(project) {
    start(project, { 'a.test.tsx': HEAD + late('a'), 'b.test.tsx': HEAD + late('b') });
    const elsewhere = `${project.folder}-addon`;
    for (const name of ['dist', 'package.json'])
      cpSync(project.path(`node_modules/storybook-addon-act-timeline/${name}`), `${elsewhere}/${name}`, {
        recursive: true,
      });
    const manifest = project.read('package.json');
    const flags = project.runner === 'jest' ? '--watchAll' : '--watch --no-isolate --maxWorkers=1';
    const options = project.options.esm ? '--experimental-vm-modules' : '--no-warnings';
    const test = `env -u ACT_TIMELINE_RUN NODE_OPTIONS=${options} node ${bare(project).slice(1).join(' ')} ${flags}`;
    project.write('package.json', JSON.stringify({ ...JSON.parse(manifest), scripts: { test } }));
    // Without isolation, Testing Library cleans up only in the first file.
    for (const name of 'ab')
      project.write(
        `own/${name}.test.tsx`,
        `import { cleanup } from '@testing-library/react';\nafterEach(cleanup);\n${project.read(`own/${name}.test.tsx`)}`,
      );
    try {
      const PATH = `${dirname(bare(project)[0])}${delimiter}${process.env.PATH}`;
      const words = [`${elsewhere}/dist/cli.js`, 'run', '--json', '--', 'npm', 'test'];
      const { code, stdout, output } = await project.node(words, { PATH });
      assert.equal(code, 0, output);
      const { findings, next } = JSON.parse(stdout);
      assert.deepEqual(
        findings[0].tests.map(({ name }) => name),
        ['a', 'b'],
      );
      assert.match(next[0], / fix -- npm test$/);
    } finally {
      project.write('package.json', manifest);
      project.remove(`../${elsewhere.split('/').pop()}`);
    }
  },

  async 'run says so when it has recorded nothing'(project) {
    start(project, { 'a.test.tsx': HEAD + late('late') });
    await project.test(['own/']);
    const node = project.options.node ?? process.execPath;
    for (const [words, code, pattern] of [
      [['--', node, '-e', ''], 2, /Nothing was recorded[^]*setupFilesAfterEnv: \['storybook-addon-act-timeline\/jest/],
      [['--', 'env', `NODE_OPTIONS=${project.env().NODE_OPTIONS ?? ''}`, ...bare(project)], 2, /Nothing was recorded/],
      [['--', node, '-e', 'process.exit(3)'], 3, /Nothing was recorded/],
      [['--', 'no-such-program'], 2, /Could not start "no-such-program"/],
      [['npm', 'test', '--watch'], 2, /Put the test command after --/],
    ]) {
      const outcome = await project.cli('run', '--json', ...words);
      const { exitCode, summary, findings } = JSON.parse(outcome.stdout);
      assert.deepEqual([outcome.code, exitCode, findings], [code, code, []], outcome.output);
      assert.match(summary, pattern);
    }
  },

  async 'fix keeps no edit that gives a file a new error, even if its own waiting gives the same'(project) {
    start(project, {
      'a.test.tsx': `import { render, screen } from '@testing-library/react';
        import { useEffect, useState } from 'react';
        let crashes = 0;
        afterAll(() => expect(crashes).toBe(0));
        function Scroller() {
          const [size, setSize] = useState(0);
          useEffect(() => void Promise.resolve(1).then(setSize), []);
          useEffect(() => void (crashes += size), [size]);
          return <p>Rows</p>;
        }
        test('late', async () => {
          render(<Scroller />);
          screen.getByText('Rows');
        });`,
    });
    const sound = project.read('own/a.test.tsx');
    const broken = `${sound}\ndescribe('other', () => { afterAll(() => { throw new Error('Broken already'); }); test('b', () => {}); });`;
    for (const before of [sound, broken]) {
      project.write('own/a.test.tsx', before);
      const { stdout, output } = await project.cli('fix', '--json', '--write', '--', ...bare(project));
      const { failures, findings } = JSON.parse(stdout);
      assert.equal(project.read('own/a.test.tsx'), before, output);
      assert.deepEqual([failures.length, findings.length], [Number(before === broken), 1], output);
    }
  },

  async "advice is for a line of the test, and names the test's call of a helper"(project) {
    start(project, {
      // Without flushSync, a process that stalls would end the sleep before React's timer renders.
      'store.ts': `import { flushSync } from 'react-dom';
        export const save = (done) => void Promise.resolve().then(() => flushSync(() => { done('Saved'); }));`,
      'sleep.ts': `import { screen } from '@testing-library/react';
        export async function sleep() {
          screen.queryByText('Saving');
          await new Promise((resolve) => setTimeout(resolve, 20));
        }`,
      'a.test.tsx': `import { render, screen } from '@testing-library/react';
        import { useState } from 'react';
        import { sleep } from './sleep';
        import { save } from './store';
        test('saves', async () => {
          let set;
          function Note() { const [text, setText] = useState(''); set = setText; return <p>{text}</p>; }
          render(<Note />);
          save(set);
          await sleep();
          screen.getByText('Saved');
        });`,
    });
    const { findings } = JSON.parse((await run(project, ['--json'])).stdout);
    const [update, sleep] = ['unguarded-update', 'fixed-sleep'].map((id) => findings.find(({ rule }) => rule === id));
    assert.doesNotMatch(update.advice, /own\/store\.ts/);
    assert.deepEqual([sleep.source.file, sleep.tests[0].line], ['own/sleep.ts', 10]);
    assert.match(sleep.advice, /each caller .*findByText\('Saved'\) \(after own\/a\.test\.tsx:10\)/);
  },

  async 'the advice and the edit for a timer that a hook fires are in that hook'(project) {
    const api =
      project.runner === 'jest'
        ? "import { jest as api } from '@jest/globals';"
        : "import { vi as api } from 'vitest';";
    start(project, {
      'a.test.tsx': `${api}
import { act, render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
describe('poll', () => { afterEach(() => {
  act(() => api.runOnlyPendingTimers());
  api.useRealTimers();
});
test('polls', () => {
  api.useFakeTimers();
  const load = api.fn(async () => 'Soup');
  function Poll() {
    const [text, setText] = useState('Nothing');
    useEffect(() => {
      const poll = setInterval(() => load().then(setText), 10_000);
      return () => clearInterval(poll);
    }, []);
    return <p>{text}</p>;
  }
  render(<Poll />);
  screen.getByText('Nothing');
}); });`,
    });
    const [{ advice }] = JSON.parse((await run(project, ['--json'])).stdout).findings;
    assert.match(advice, /^await act\(async \(\) => \w+\.runOnlyPendingTimers\(\)\) \(at own\/a\.test\.tsx:5\)/);
    const { output } = await project.cli('fix', '--write', '--', ...bare(project));
    assert.match(
      project.read('own/a.test.tsx'),
      /^ *await act\(async \(\) => api\.runOnlyPendingTimers\(\)\);/m,
      output,
    );
  },

  async 'a module that a lazy component has loaded is not left behind'(project) {
    start(project, {
      'a.test.tsx': `import { render, screen } from '@testing-library/react';
        import { useSyncExternalStore } from 'react';
        const [listeners, loaded] = [new Set(), { __esModule: true, default: 'Tip' }];
        let state = {};
        const subscribe = (listener) => {
          listeners.add(listener);
          if (!state.loaded) setTimeout(() => ((state = { loaded }), listener()), 5);
          return () => listeners.delete(listener);
        };
        const Loadable = () => <p>{useSyncExternalStore(subscribe, () => state).loaded?.default}</p>;
        test.each([1, 2])('shows the tip %s', async () => {
          render(<Loadable />);
          await screen.findByText('Tip');
        });`,
    });
    assert.equal(JSON.parse((await run(project, ['--json'])).stdout).summary, '2 tests: 2 clean.');
  },

  async 'fix --json and hunt --json need no setup line, and give the lines of the written files'(project) {
    start(project, {
      'a.test.tsx': `${HEAD}import 'react';
test('late', () => {
  render(<Dish load={() => Promise.resolve('Soup')} />);
});
test('checks nothing', async () => {
  await Promise.resolve().catch((error) => expect(error).toBe(1)); // left
});
test('racy', async () => {
  render(<Dish load={() => new Promise((resolve) => setTimeout(resolve, 5, 'Soup'))} />);
  await screen.findByText('Soup');
});`,
    });
    const fixed = await project.cli('fix', '--json', '--write', '--', ...bare(project));
    const { findings, written, repaired, diff } = JSON.parse(fixed.stdout);
    assert.deepEqual([fixed.code, written, repaired, diff], [1, ['own/a.test.tsx'], 1, undefined], fixed.output);
    const line =
      project
        .read('own/a.test.tsx')
        .split('\n')
        .findIndex((text) => text.endsWith('// left')) + 1;
    assert.deepEqual([line, findings.length, findings[0].source], [9, 1, { file: 'own/a.test.tsx', line }]);
    assert.ok(findings[0].whyNotFixed && findings[0].advice.includes('own/a.test.tsx:9'), findings[0].advice);

    project.write(
      'own/a.test.tsx',
      `${HEAD}import { act } from '@testing-library/react';
      test('racy', async () => {
        render(<Dish load={() => new Promise((resolve) => setTimeout(() => setTimeout(resolve, 5, 'Soup'), 5))} />);
        await act(() => new Promise((resolve) => setTimeout(resolve, 300)));
        screen.getByText('Soup');
      });`,
    );
    const hunted = await project.cli('hunt', '--json', '--', ...bare(project));
    const [race] = JSON.parse(hunted.stdout).findings;
    assert.deepEqual([hunted.code, race.rule, race.tests], [1, 'race', [{ file: 'own/a.test.tsx', name: 'racy' }]]);
    const reported = JSON.parse((await project.cli('report', '--json')).stdout);
    assert.deepEqual(reported.findings, [race]);
    assert.ok(existsSync(project.path(reported.report)));
    const replayed = await project.node(['-e', `child_process.execSync(${JSON.stringify(race.replay)})`]);
    assert.match(replayed.output, /Unable to find an element with the text: Soup/);
  },
};
