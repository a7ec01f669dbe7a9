// What the addon must say of the tests in cases/why, which fail, hang or leave something behind.
import assert from 'node:assert/strict';
import { HEAD, start } from './own-tests.mjs';

async function runAll(project) {
  project.remove('act-timeline');
  const { output, results } = await project.test(['cases/why', '--maxWorkers=1'], { config: { clearMocks: false } });
  return { output, results, traces: project.traces() };
}

const recorded = (project) => (project.whyCases ??= runAll(project));

/** Replaces each line of the cases in a text by the `// @mark` on it. */
const withMarks = (project, text) =>
  text.replace(
    /(cases\/why\/[\w.]+):(\d+)/g,
    (whole, file, line) => /\/\/ (@\w+)$/.exec(project.read(file).split('\n')[line - 1])?.[1] ?? whole,
  );

/** `wanted` has a pattern for each faulty test's explanation, which ends in its fix. */
async function explains(project, wanted) {
  const { traces, output } = await recorded(project);
  for (const [name, pattern] of Object.entries(wanted)) {
    const { status, explanation } = traces.find(({ story }) => story.name === `faulty: ${name}`);
    assert.equal(status, 'failed', name);
    assert.match(
      withMarks(project, explanation ? `${explanation.message} ${explanation.fix ?? ''}`.trim() : ''),
      pattern,
    );
    if (explanation) assert.ok(output.includes(`Act Timeline: ${explanation.message}`), name);
  }
}

const findingsOf = (project, traces, rule) =>
  traces
    .flatMap(({ story, findings }) => findings.filter((one) => one.rule === rule).map((one) => ({ story, ...one })))
    .map(({ story, source }) => `${story.name} ${withMarks(project, `${source.file}:${source.line}`)}`)
    .sort();

export const WHY_CHECKS = {
  'why: a timeout names the open step and what could have ended it': (project) =>
    explains(project, {
      'a click under fake timers':
        /timed out in userEvent.click.* at @click.*since @clock.*(advanceTimers|shouldAdvanceTime): true/,
      'a promise that nothing settles': /the test was waiting for the promise made at @never/,
      'a wait for a mock that never answers': /in findByText.*Dish was waiting for the promise made at @mock/,
      'a hook that hangs': /^A hook timed out after render.* the promise made at @hook/,
      'many short sleeps': /slow and not stuck: it spent [\d,]+ ms in the sleep at @turn/,
      'an act around a sleep under fake timers':
        /the act at @act never closed.* 300 ms sleep from @act.*ByTimeAsync\(300\)/,
      'the test after that act':
        /"faulty: an act around a sleep under fake timers" had left an act scope open \(@act\)/,
    }),

  'why: a failure names the earlier test that left something, and the missing cleanup': (project) =>
    explains(project, {
      'clock second': /"faulty: clock first" had left fake timers on \(@clock\).*useRealTimers/,
      'tree second': /"faulty: tree first" had left its components mounted \(@tree\).*afterEach\(cleanup\)/,
      'handler second': /"faulty: handler first" had left its MSW handler .*\(@handler\).*resetHandlers/,
      'mock second': /"faulty: mock first" had left its implementation .*\(@mock\).*resetAllMocks/,
      'one-time result second': /had left its unused one-time result .*\(@once\)/,
      'calls second': /"faulty: calls first" had left 1 call on .*clearAllMocks/,
      'store second': /"faulty: store first" had left 1 in the store .*\(@store\)/,
      'reducer second': /"faulty: reducer first" had left 1 in the store .*\(@reducer\)/,
      'address second': /"faulty: address first" had left the page's URL at \/\?page=2/,
      'the test after that typing': /had left userEvent.keyboard running \(@typing\).*await that call/,
      'the test after that timer': /had left 2,000 ms timer \(@announce\) running, and it changed the page/,
      'cache second': /Dish had loaded .* at @cache in the earlier test "faulty: cache first", and loaded nothing/,
    }),

  'why: a hidden error is quoted, a wait that did not wait is named, and nothing is guessed': (project) =>
    explains(project, {
      'a retry after a mock has rejected':
        /rejected with "oven is cold", and the code at @retry .* 30,000 ms timer to retry/,
      'an error that stays in state':
        /put the error "out of salt" into `error` at @hides, and nothing on screen showed/,
      'a callback that returns null': /the waitFor at @returns did not wait, because its callback returned null/,
      'a findBy that matches the old element': /at @old before it did not wait, because it matched what was already/,
      'fireEvent on a replaced element': /at @found had found, which React had replaced/,
      'userEvent on a replaced element': /at @found had found, which React had replaced/,
      'fireEvent on a disabled button': /at @disabled did nothing, because its element was disabled/,
      'userEvent on a disabled button': /at @disabled did nothing, because its element was disabled/,
      'a copy of the state from before an update': /the assertion got the value from before that/,
      'a lazy component whose module takes too long': /a component was suspended on/,
      'a handler that comes after the request': /the handler for GET .* was set up at @lateHandler only after/,
      'a mock result that comes after the call': /was set up at @lateMock only after/,
      'all timers, one of which repeats': /10 ms interval from @interval repeats for ever.*runOnlyPendingTimers/,
      'an effect whose dependency is new at each render': /an effect of Dish made its call .* once more/,
      'a wait inside act': /it ran inside act.*move the wait out of the act/,
      'a misspelled text': /the last thing put on screen was "Soup"\. Cause not found\.$/,
      'a false assertion': /^$/,
    }),

  async 'why: the test that leaves something gets a finding, and one that cleans up gets none'(project) {
    const { traces, results, output } = await recorded(project);
    assert.deepEqual(findingsOf(project, traces, 'missing-cleanup'), [
      'faulty: clock first @clock',
      'faulty: handler first @handler',
      'faulty: mock first @mock',
      'faulty: one-time result first @once',
      'faulty: reducer first @reducer',
      'faulty: store first @store',
      'faulty: tree first @tree',
    ]);
    assert.deepEqual(findingsOf(project, traces, 'pending-at-teardown'), [
      'faulty: a timer that sets state @flash',
      'faulty: a timer that sets state through a helper @debounce',
      'faulty: a timer that sets the state of a class @class',
    ]);
    assert.deepEqual(findingsOf(project, traces, 'act-misuse'), []);
    assert.match(output, /pending-at-teardown {2}A 50,000 ms timer was still pending/);
    const sound = traces.filter(({ story }) => story.name.startsWith('sound'));
    assert.equal(sound.length, 48);
    for (const { story, findings, unobserved } of sound)
      assert.deepEqual([story.name, results[story.name], findings, unobserved], [story.name, 'passed', [], []]);
  },
};

const DROPS = `import { render, screen } from '@testing-library/react';
import { useEffect } from 'react';
const save = () => new Promise((_, reject) => setTimeout(reject, 1, new Error('disk is full'))).then(() => {});
function Saves() {
  useEffect(() => void save(), []);
  return null;
}
test('drops', async () => {
  render(<Saves />);
  await new Promise((resolve) => setTimeout(resolve, 200));
});
`;

const STAYS = `import { renderHook } from '@testing-library/react/pure';
import { useEffect, useState } from 'react';
function useFlash() {
  const [, setOn] = useState(true);
  useEffect(() => {
    const timer = setTimeout(() => setOn(false), 30_000);
    globalThis.flash = timer;
    return () => clearTimeout(timer);
  }, []);
}
test('stays', () => void renderHook(useFlash));
`;

/** Fires the timer of STAYS once the environment is gone, as a slow worker would. */
const SLOW_TO_EXIT = `import { builtinEnvironments } from 'vitest/environments';
export default {
  name: 'slow', transformMode: 'web',
  async setup(global, options) {
    const { teardown } = await builtinEnvironments.jsdom.setup(global, options);
    return {
      async teardown() {
        await teardown(global);
        const callback = global.flash._onTimeout;
        clearTimeout(global.flash);
        await new Promise((resolve) => (setTimeout(callback), setTimeout(resolve, 50)));
      },
    };
  },
};
`;

const API = (project) => (project.runner === 'jest' ? 'jest' : 'vi');

export const LONG_WHY_CHECKS = {
  async 'an unhandled rejection names the code that dropped its promise'(project) {
    start(project, { 'drops.test.tsx': DROPS });
    const { code, output } = await project.test(['own/']);
    assert.equal(code, 1, output);
    assert.match(
      output,
      /rejected with "disk is full", and nothing .* the effect of Saves at own\/drops.test.tsx:5 ran/,
    );
  },

  async 'a render loop that never gives way is named before the process dies'(project) {
    const loop = `import { render } from '@testing-library/react';
import { useEffect, useState } from 'react';
function Spins() {
  const [turns, setTurns] = useState(0);
  useEffect(() => void (turns < 6_000 && setTurns(turns + 1)));
  return null;
}
test('spins', () => void ((console.error = () => {}), render(<Spins />)));`;
    start(project, { 'loop.test.tsx': loop });
    const { output } = await project.test(['own/']);
    assert.match(output, /own\/loop.test.tsx \/ spins is stuck in a render loop: an effect of Spins sets state/);
  },

  async 'a timer whose component was never unmounted is blamed on the missing cleanup'(project) {
    start(project, { 'stays.test.tsx': STAYS });
    const { output } = await project.test(['own/']);
    assert.match(output, /pending-at-teardown .* which nothing had unmounted.*\n.*\n.*add afterEach\(cleanup\)/);
    // Only Vitest's timers outlive the environment, and later versions have another interface for one.
    if (
      project.runner !== 'vitest' ||
      project.options.environment ||
      !project.read('node_modules/vitest/package.json').includes('"version": "3.')
    )
      return;
    project.write('own/slow.mjs', SLOW_TO_EXIT);
    const crash = await project.test(['own/'], { config: { environment: './own/slow.mjs' } });
    assert.match(
      crash.output,
      /window is not defined\n\nAct Timeline: This ran after the last test.* from own\/stays.test.tsx:6, started by the test "stays"/,
    );
  },

  async 'fix adds a missing cleanup, advances a stopped clock, and makes a wait throw'(project) {
    const api = API(project);
    const head = (project.options.esm ? "import { jest } from '@jest/globals';\n" : '') + HEAD;
    const later = "() => new Promise((resolve) => setTimeout(resolve, 200, 'Soup'))";
    const shows = (name) =>
      `test('${name}', async () => {\n  render(<Dish load={load} />);\n  await screen.findByText('Pie');\n});\n`;
    start(project, {
      'globals.d.ts': 'declare const afterEach: (hook: () => void) => void, expect: any, jest: any, vi: any;',
      'clock.test.tsx': `${head}test('fakes', () => {\n  ${api}.useFakeTimers();\n  render(<p />);\n});\ntest('next', () => void render(<p />));\n`,
      'tree.test.tsx': `import { render, screen } from '@testing-library/react/pure';\ntest('one', () => {\n  render(<h1 />);\n});\ntest('two', () => {\n  render(<h1 />);\n  screen.getByRole('heading');\n});\n`,
      'mock.test.tsx': `${head}const load = ${api}.fn();\nbeforeEach(() => void load.mockResolvedValue('Pie'));\ntest('queues', () => {\n  (load as any).mockResolvedValueOnce('Stew');\n  render(<p />);\n});\n${shows('loads')}`,
      'hang.test.tsx': `${head}import userEvent from '@testing-library/user-event';\ntest('clicks', async () => {\n  ${api}.useFakeTimers();\n  render(<button />);\n  await userEvent.click(screen.getByRole('button'));\n}, 4000);\n`,
      'wait.test.tsx': `${head}import { waitFor } from '@testing-library/react';\ntest('waits', async () => {\n  render(<Dish load={${later}} />);\n  await waitFor(() => document.body.textContent === 'Soup', { timeout: 9000 });\n  screen.getByText('Soup');\n});\n`,
    });
    const { code, output } = await project.cli('fix', '--write', ...project.afterFlags('own/'));
    assert.match(
      project.read('own/clock.test.tsx'),
      /afterEach\(\(\) => \{\n {2}\w+\.useRealTimers\(\);\n\}\);\n\ntest\('fakes'/,
      output,
    );
    assert.match(
      project.read('own/tree.test.tsx'),
      /import \{ cleanup, render[^]*afterEach\(\(\) => \{\n {2}cleanup\(\);/,
      output,
    );
    assert.match(
      project.read('own/mock.test.tsx'),
      /afterEach\(\(\) => \{\n {2}\(load as any\)\.mockReset\(\);/,
      output,
    );
    assert.match(
      project.read('own/hang.test.tsx'),
      /useFakeTimers\(\{ (advanceTimers|shouldAdvanceTime): true \}\)/,
      output,
    );
    assert.match(project.read('own/wait.test.tsx'), /waitFor\(\(\) => expect\(.* === 'Soup'\)\.toBeTruthy\(\)/, output);
    assert.equal(code, 0, output);
    const bare = await project.test(['own/'], { first: [] });
    assert.equal(bare.code, 0, bare.output);
  },
};
