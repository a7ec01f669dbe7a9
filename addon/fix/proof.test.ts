import { expect, it } from 'vitest';
import { finding, trace } from '../../tests/runner/sample-traces';
import { Repair } from './edits';
import { Proof } from './proof';
import { SourceFile } from './source-file';

/** Each test is a function on a line of its own. Tests with the same line are the rows of one `test.each`. */
const file = new SourceFile('a.test.ts', 'test(() => go());\n'.repeat(9));

function testAt(id, line, fields = {}, title = file.name) {
  const step = { kind: 'step', id: 1, at: 0, type: 'render', name: 'render', source: { file: title, line } };
  return trace(id, { story: { id, title, name: id }, runner: 'jest', events: [step], ...fields });
}

function candidate(key, line, fields = {}) {
  const scope = file.ofType('ArrowFunctionExpression')[line - 1];
  const repair = new Repair().insert(file, scope.end, `await ${key}()`);
  return { key, kind: 'other', file, statement: scope.body, scope, site: `${line}`, repair: () => repair, ...fields };
}

const WARNS = { findings: [finding()] };
const FAILS = { status: 'failed' };

/** `result(id, keys, run, schedule)` gives the fields of a test's trace with those edits. By default it warns until it has one. */
async function prove(tests, candidatesOf, result, check = () => []) {
  const problemsOf = ({ findings }) =>
    findings
      .filter(({ rule }) => rule === 'late-update')
      .map((one) => ({ ids: ['update'], findings: [one], updates: [{}], actionLines: [] }));
  const goals = tests.flatMap((test) =>
    problemsOf(test).map((problem) => ({
      trace: test,
      problem,
      candidates: candidatesOf(test.story.id),
      checks: [],
      rejections: [],
    })),
  );
  const runs = [];
  const proof = new Proof(goals, { problemsOf, forFindings: () => [] }, new Set(), {
    before: new Map(tests.map((test) => [test.story.id, test])),
    unitOf: ({ story }) => story.title,
    reaches: (_, { story }) => story.title === file.name,
    check: async (edits) => check(edits),
    async run(edits, units, schedules) {
      const keys = edits.map(({ key }) => key);
      runs.push(`${[...units]}: ${keys}`);
      const ran = tests.filter(({ story }) => units.has(story.title));
      return new Map(
        ran.map((test) => [
          test.story.id,
          { ...test, findings: [], ...result(test.story.id, keys, runs.length, schedules[test.story.id]) },
        ]),
      );
    },
  });
  await proof.run();
  return {
    kept: proof.edits.map(({ key }) => key),
    runs,
    flaky: [...proof.flaky],
    why: proof.rejections.map(({ why }) => why),
  };
}

const withNeighbour = (fails) =>
  prove(
    [testAt('own', 1, WARNS), testAt('next', 2)],
    () => [candidate('wait', 1)],
    (id, keys, run) => (id === 'next' && fails(keys.length > 0, run) ? FAILS : {}),
  );

it.each([
  [undefined, ['wait']],
  ['jest', []],
])('keeps an edit that turns an error into a warning, unless React still warns (runner: %s)', async (runner, kept) => {
  const result = await prove(
    [testAt('own', 1, { ...WARNS, runner })],
    () => [candidate('wait', 1)],
    () => ({ findings: [finding({ severity: 'warn' })] }),
  );
  expect(result.kept).toEqual(kept);
});

it('runs only the files that have an edit, and only once if every edit works', async () => {
  const tests = [testAt('own', 1, WARNS), testAt('far', 1, {}, 'b.test.ts')];
  expect(
    await prove(
      tests,
      () => [candidate('wait', 1)],
      () => ({}),
    ),
  ).toMatchObject({ kept: ['wait'], runs: ['a.test.ts: wait'] });
});

it.each([
  ['still warns', WARNS],
  ['fails', FAILS],
])('gives up a wait that works with a stall, if the test %s without one', async (_, plain) => {
  const result = await prove(
    [testAt('own', 1, WARNS)],
    () => [candidate('lucky', 1, { kind: 'screen' }), candidate('sound', 1)],
    (_, keys, __, schedule) => (keys.includes('lucky') && !schedule ? plain : {}),
  );
  expect(result).toMatchObject({
    kept: ['sound'],
    runs: ['lucky', 'lucky', 'sound'].map((key) => `a.test.ts: ${key}`),
  });
});

it('gives up an edit that breaks a test which does not run it', async () => {
  expect(await withNeighbour((isEdited) => isEdited)).toMatchObject({
    kept: [],
    why: ['the edit broke "next"'],
    flaky: [],
  });
});

it('keeps it if that test fails only once', async () => {
  expect(await withNeighbour((_, run) => run === 1)).toMatchObject({ kept: ['wait'], flaky: [] });
});

it('keeps it if that test fails without the edit too, and calls the test flaky', async () => {
  expect(await withNeighbour(() => true)).toMatchObject({ kept: ['wait'], flaky: ['next'] });
});

it('keeps an edit that leaves a warning in place of an error, but not one that causes another error', async () => {
  const after = (fields) =>
    prove(
      [testAt('own', 1, WARNS)],
      () => [candidate('wait', 1)],
      () => ({ findings: [finding(fields)] }),
    );
  expect((await after({ rule: 'fixed-sleep', severity: 'warn' })).kept).toEqual(['wait']);
  expect(await after({ rule: 'missing-await' })).toMatchObject({
    kept: [],
    why: ['the edit caused a new missing-await finding'],
  });
});

it('gives the rows of one test the edit that they have in common', async () => {
  const rows = ['a', 'b'].map((id) => testAt(id, 1, WARNS));
  expect(
    (
      await prove(
        rows,
        (id) => [candidate(id, 1), candidate('common', 1)],
        () => ({}),
      )
    ).kept,
  ).toEqual(['common']);
});

it('does not let two rows that still warn cost the others their edit', async () => {
  const rows = [...'abcdef'].map((id) => testAt(id, 1, WARNS));
  const { kept } = await prove(
    rows,
    () => [candidate('wait', 1)],
    (id) => (id < 'c' ? WARNS : {}),
  );
  expect(kept).toEqual(['wait']);
});

it('tries last resorts last, and spends no run on an edit that the linter objects to', async () => {
  const candidates = () => [
    candidate('act', 1, { lastResort: 'empty act' }),
    candidate('ugly', 1),
    candidate('weak', 1),
  ];
  const lint = (edits) => edits.filter(({ key }) => key === 'ugly').map((edit) => ({ candidate: edit, why: 'lint' }));
  const { kept, runs } = await prove(
    [testAt('own', 1, WARNS)],
    candidates,
    (_, [key]) => (key === 'weak' ? WARNS : {}),
    lint,
  );
  expect([kept, runs]).toEqual([['act'], ['a.test.ts: weak', 'a.test.ts: act']]);
});

it('stops trying after three runs, and then runs exactly the edits that it keeps', async () => {
  const tests = [testAt('easy', 1, WARNS), testAt('hard', 2, WARNS)];
  const candidates = (id) => (id === 'easy' ? [candidate('wait', 1)] : [...'vwxyz'].map((key) => candidate(key, 2)));
  const { runs } = await prove(tests, candidates, (id) => (id === 'hard' ? WARNS : {}));
  expect(runs.map((run) => run.split(' ')[1])).toEqual(['wait,v', 'wait,w', 'wait,x', 'wait']);
});
