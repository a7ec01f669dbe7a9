// What must hold of the files that are written, and of set-ups that go wrong.
import assert from 'node:assert/strict';
import { count, HEAD, late, names, start } from './own-tests.mjs';

const TWO_FILES = { 'a.test.tsx': HEAD + late('one') + late('two'), 'b.test.tsx': HEAD + late('three') };

/** The run passes, says one thing once, and is not called clean. */
async function saysOnce(project, options, text, args = []) {
  const { code, output } = await project.test(['own/', '--maxWorkers=2', ...args], options);
  assert.equal(code, 0, output);
  assert.equal(count(output, text), 1, output);
  assert.notEqual((await project.cli('report')).code, 0);
}

export const SET_UP_CHECKS = {
  async "a file's traces stay until it runs again, or goes"(project) {
    start(project, TWO_FILES);
    await project.test(['own/', '--maxWorkers=2']);
    assert.equal(new Set(project.traces().map(({ run }) => run.id)).size, 1);
    await project.test(['own/', '-t', 'two']);
    assert.deepEqual(names(project), ['three', 'two']);
    assert.match((await project.cli('report')).output, /^2 tests: 2 with findings to fix\. 1 cause\.$/m);

    project.write('own/a.test.tsx', HEAD + late('uno') + late('two', '.skip'));
    project.remove('own/b.test.tsx');
    project.remove('act-timeline/.swept');
    await project.test(['own/']);
    assert.deepEqual(names(project), ['uno']);
  },

  async 'shards make one report, and a baseline lets the gate pass'(project) {
    start(project, {
      ...TWO_FILES,
      'gate.ts': `import { configure } from 'storybook-addon-act-timeline/test';\nconfigure({ test: 'error' });`,
    });
    const options = { first: [project.entry, './own/gate.ts'] };
    assert.equal((await project.test(['own/', '--shard=1/2'], options)).code, 1);
    await project.test(['own/', '--shard=2/2'], options);
    const report = await project.cli('report', '--junit', 'act-timeline/junit.xml', '--github');
    assert.match(report.output, /^::error file=cases\/parts\.tsx,line=7,[^]*3 tests: 3 failed\./);
    assert.equal(count(project.read('act-timeline/junit.xml'), '<failure'), 3);

    assert.equal((await project.cli('baseline')).code, 0);
    const { code, output } = await project.test(['own/'], options);
    assert.equal(code, 0, output);
  },

  async 'a file with no document, or no React, writes nothing'(project) {
    const plain = `test('sum', () => expect(1 + 1).toBe(2));`;
    start(project, { 'a.test.ts': `/** @${project.runner}-environment node */\n${plain}`, 'b.test.ts': plain });
    assert.equal((await project.test(['own/'])).code, 0);
    assert.throws(() => project.read('act-timeline'), /ENOENT/);
  },

  async 'settled() waits without the setup line too, and replaces no global'(project) {
    const text = `import { render, screen } from '@testing-library/react';
      import { Later } from '../cases/parts';
      test('waits', async () => {
        const before = [setTimeout, clearTimeout, globalThis.fetch];
        render(<Later ms={60} />);
        const { settled } = await import('storybook-addon-act-timeline/test');
        expect([setTimeout, clearTimeout, globalThis.fetch].map((one, at) => one === before[at])).not.toContain(false);
        await settled();
        expect(screen.getByText('Late')).toBeTruthy();
      });`;
    start(project, { 'a.test.tsx': text });
    const { code, warnings, output } = await project.test(['own/'], { first: [] });
    assert.deepEqual([code, warnings], [0, []], output);
  },

  async 'a setup file that is listed too late'(project) {
    start(project, { ...TWO_FILES, 'early.ts': `import '@testing-library/react';` });
    const config = project.runner === 'vitest' ? { sequence: { setupFiles: 'list' } } : {};
    await saysOnce(project, { first: ['./own/early.ts', project.entry], config }, 'React had loaded before the addon');
  },

  async 'production React'(project) {
    const text = `import { createElement } from 'react';
      import { flushSync } from 'react-dom';
      import { createRoot } from 'react-dom/client';
      test.each([1, 2])('renders %i', () => flushSync(() => createRoot(document.createElement('p')).render(createElement('b'))));`;
    start(project, { 'a.test.ts': text });
    await saysOnce(project, { env: { NODE_ENV: 'production' } }, 'the production build of React');
  },

  async 'concurrent tests'(project) {
    start(project, { 'a.test.tsx': HEAD + late('one', '.concurrent') + late('two', '.concurrent') });
    await saysOnce(project, {}, 'Concurrent tests share one document');
  },

  async 'an output folder that cannot be written'(project) {
    start(project, TWO_FILES);
    project.write('act-timeline', 'a file');
    await saysOnce(project, {}, 'could not write traces to');
  },
};

export const RUNNER_CHECKS = {
  jest: {
    async 'a test whose beforeAll has failed has its own trace'(project) {
      start(project, { 'a.test.tsx': `${HEAD}beforeAll(() => JSON.parse('{'));\n${late('one')}` });
      await project.test(['own/']);
      assert.deepEqual(
        project.traces().map(({ story, status }) => [story.name, status]),
        [['one', 'failed']],
      );
    },

    async 'React is found again after jest.resetModules, and under timers that are fake from the start'(project) {
      const text = `test.each([1, 2])('load %i', (_, done) => {
        jest.resetModules();
        const { createElement } = require('react');
        const { render } = require('@testing-library/react/pure');
        globalThis.IS_REACT_ACT_ENVIRONMENT = true;
        render(createElement(require('../cases/parts').Later, { ms: 10, onTime: done }));
        jest.advanceTimersByTime(10);
      });`;
      if (project.options.esm) return;
      start(project, { 'a.test.ts': text });
      const { warnings } = await project.test(['own/'], { config: { fakeTimers: { enableGlobally: true } } });
      assert.deepEqual(warnings, ['load 1', 'load 2']);
      for (const { findings } of project.traces()) assert.match(findings[0].message, /jest\.advanceTimersByTime fired/);
      assert.deepEqual(names(project), warnings);
    },
  },
  vitest: {
    async 'without globals React is silent, and the verdicts are the same'(project) {
      const file = (name) => `import { test } from 'vitest';\n${HEAD}${late(name)}`;
      start(project, { 'a.test.tsx': file('one'), 'b.test.tsx': file('two') });
      await saysOnce(project, { config: { globals: false } }, 'React did not warn');
      assert.deepEqual(
        project.traces().map(({ counts }) => counts.late),
        [1, 1],
      );
    },

    async 'files that share a worker, and threads'(project) {
      for (const args of [['--no-isolate'], ['--pool=threads']]) {
        // In a shared worker, Testing Library registers its own cleanup only for the first file.
        const hook = "import { cleanup } from '@testing-library/react';\nafterEach(cleanup);\n";
        start(project, Object.fromEntries(Object.entries(TWO_FILES).map(([name, text]) => [name, hook + text])));
        const { code, output } = await project.test(['own/', '--maxWorkers=1', ...args]);
        assert.equal(code, 0, output);
        assert.deepEqual(
          project.traces().map(({ findings }) => findings.map(({ rule }) => rule)),
          Array(3).fill(['late-update']),
        );
      }
    },

    async 'vi.waitFor is no wait to React'(project) {
      const text = `import { render, screen } from '@testing-library/react';
        import { Later } from '../cases/parts';
        test('polls', async () => {
          render(<Later ms={20} />);
          await vi.waitFor(() => screen.getByText('Late'), 10_000);
        });`;
      start(project, { 'a.test.tsx': text });
      await project.test(['own/']);
      const [{ findings }] = project.traces();
      assert.match(findings[0].message, /vi\.waitFor, which React does not know as a wait/);
      assert.match(findings[0].fix, /Testing Library's waitFor in place of vi\.waitFor \(at own\/a\.test\.tsx:5\)/);
    },
  },
};
