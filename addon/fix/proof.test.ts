import { expect, it } from 'vitest';
import { finding, trace } from '../../tests/runner/sample-traces';
import { Repair } from './edits';
import { Proof, type Goal } from './proof';

const inFile = (id: string, fields = {}) => trace(id, { story: { id, title: `${id}.test.ts`, name: id }, ...fields });

/** Proves one edit in `a`. `fails` says of each run whether the test of another file does, with the edit or without. */
async function prove(fails: (isEdited: boolean, run: number) => boolean): Promise<Goal> {
  const own = inFile('a', { findings: [finding()] });
  const goal: Goal = { trace: own, finding: own.findings[0], candidates: [new Repair()] };
  let run = 0;
  await new Proof(
    [goal],
    new Map([
      ['a', own],
      ['b', inFile('b')],
    ]),
    async ({ length }) => {
      const status = fails(length > 0, ++run) ? 'failed' : 'passed';
      return new Map([
        ['a', length > 0 ? inFile('a') : own],
        ['b', inFile('b', { status })],
      ]);
    },
  ).run();
  return goal;
}

it('gives up edits that break a test which they are not known to reach', async () =>
  expect(await prove((isEdited) => isEdited)).toMatchObject({
    repair: undefined,
    whyRejected: 'the edits together broke "b"',
  }));

it('keeps them if that test fails only once, or without them too', async () => {
  expect((await prove((_, run) => run === 2)).repair).toBeDefined();
  expect((await prove(() => true)).repair).toBeDefined();
});

it('does not call a finding gone because the repair of its namesake has changed its number', async () => {
  const sleeps = (...keys: string[]) => inFile('a', { findings: keys.map((key) => finding({ key })) });
  const own = sleeps('fixed-sleep a', 'fixed-sleep a #2', 'late-update a');
  const goals = own.findings.map((one, at): Goal => ({
    trace: own,
    finding: one,
    candidates: at ? [] : [new Repair()],
  }));
  await new Proof(goals, new Map([['a', own]]), async () => new Map([['a', sleeps('fixed-sleep a')]])).run();
  expect(goals.map(({ repair, isGone }) => (repair ? 'repaired' : isGone ? 'gone' : 'left'))).toEqual([
    'repaired',
    'left',
    'gone',
  ]);
});
