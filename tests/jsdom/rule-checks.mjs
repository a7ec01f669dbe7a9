// What the rules must and must not say of cases/rules. One run of the tests serves all checks.
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';

const swc = (target) => ['@swc/jest', { jsc: { target, transform: { react: { runtime: 'automatic' } } } }];

const PRESETS = ['@babel/preset-env', ['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];

const has = (project, name) => existsSync(project.path(`node_modules/${name}`));

/** By the folder that gets a copy of the cases. The projects of `test:compat` do not all have every package. */
function transformsOf(project) {
  if (project.runner !== 'jest') return { usual: undefined };
  return {
    es5: swc('es5'),
    ...(has(project, '@babel/preset-env') && { regenerator: ['babel-jest', { presets: PRESETS }] }),
    usual: project.options.transform ?? swc('es2022'),
  };
}

async function runAll(project) {
  const transforms = transformsOf(project);
  const folders = Object.keys(transforms);
  for (const folder of folders) {
    cpSync(project.path('cases/rules'), project.path(`compiled/${folder}`), { recursive: true });
    if (!has(project, 'react-test-renderer')) project.remove(`compiled/${folder}/renderer.test.tsx`);
  }
  const patternOf = (folder) => (folder === 'usual' ? '\\.tsx?$' : `compiled.${folder}.*\\.tsx$`);
  const transform = Object.fromEntries(folders.map((folder) => [patternOf(folder), transforms[folder]]));
  project.remove('act-timeline');
  const config = project.runner === 'jest' ? { transform } : {};
  const { code, output, warnings } = await project.test(['compiled/', '--maxWorkers=1'], { config });
  project.remove('compiled');
  assert.equal(code, 0, output);
  const traces = project.traces();
  /** The test's trace under each compiler. */
  function tracesOf(name) {
    const found = traces.filter(({ story }) => story.name === name);
    assert.equal(found.length, folders.length, name);
    return found;
  }
  return { tracesOf, warnings };
}

const recorded = (project) => (project.ruleCases ??= runAll(project));

/** The `// @mark` on a line of the cases, or else the line's text. */
function markAt(project, { file, line }) {
  const text = project.read(file.replace(/^compiled\/\w+/, 'cases/rules')).split('\n')[line - 1];
  return /\/\/ (@\w+)$/.exec(text)?.[1] ?? text;
}

/** `wanted` has, for each test, the rule of each finding with the mark on its line. */
async function hasFindings(project, wanted) {
  const { tracesOf } = await recorded(project);
  for (const [name, expected] of Object.entries(wanted)) {
    for (const { story, findings, unobserved } of tracesOf(name)) {
      const found = findings.map(({ rule, source }) => `${rule} ${markAt(project, source)}`);
      assert.deepEqual([story.title, name, found, unobserved], [story.title, name, expected, []]);
    }
  }
}

export const RULE_CHECKS = {
  'rules: work that a clean-up stops is no leak, and an interval from another file is one': (project) =>
    hasFindings(project, {
      'an interval that the clean-up clears': [],
      'a chain of timeouts that the clean-up ends': [],
      'a slow interval that the clean-up clears': [],
      'an interval that the clean-up clears from a timer': [],
      'an interval from another file that nothing clears': ['leaked-work @every'],
    }),

  'rules: a careful act is no finding, and no name hides a needless one': (project) =>
    hasFindings(project, {
      'act around a move of the clock': [],
      'act as a flush': [],
      'act around a call that may update': [],
      'act around userEvent, in a function with a name like one of Storybook': ['needless-act @teardown'],
    }),

  'rules: a cause goes through a wrapper of the setter, and not on into a helper': (project) =>
    hasFindings(project, {
      'a method of a base class': ['late-update @class'],
      'two functions of a hook': ['late-update @hook'],
      "a context's function": ['late-update @context'],
      'a callback that a helper calls': ['late-update @callback'],
      "a callback that a helper's timer calls": ['unguarded-update @timer'],
      'a setter that a promise calls': ['late-update @effect'],
      "a setter that a timer's promise calls": ['late-update @then'],
    }),

  'rules: sleeps are seen at their lines': (project) =>
    hasFindings(project, {
      'sleeps twice': ['fixed-sleep @first', 'fixed-sleep @second'],
      'sleeps twice while other code has a promise hook': ['fixed-sleep @before', 'fixed-sleep @resumed'],
      'sleeps inside act': ['fixed-sleep @inside'],
      "awaits an object's method, and then sleeps": ['fixed-sleep @after'],
    }),

  async 'rules: where react-test-renderer is installed, its verdicts are the warnings of React'(project) {
    if (!has(project, 'react-test-renderer')) return;
    const [outside, inside] = [
      'the test renderer updates outside act',
      'the test renderer hears from a store inside act',
    ];
    await hasFindings(project, { [outside]: ['unguarded-update @berth'], [inside]: [] });
    const { tracesOf, warnings } = await recorded(project);
    assert.deepEqual(
      tracesOf(outside).flatMap(({ counts }) => Array(counts.unguarded + counts.late).fill(outside)),
      warnings.filter((name) => name.startsWith('the test renderer')),
    );
    for (const { events } of tracesOf(inside)) {
      const shown = events.filter(({ type, commit }) => type === 'store' && commit);
      assert.deepEqual(
        shown.map(({ component, verdict, after }) => `${component} ${verdict} ${after}`),
        ['Port act 2', 'Starboard act -2'],
      );
    }
  },
};
