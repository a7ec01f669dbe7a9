import { afterEach, expect, it, vi } from 'vitest';
import { ACT_FLAG } from '../../record/core/act-flag';
import { Verdicts } from './verdicts';

afterEach(() => void vi.unstubAllGlobals());

function start(flag, earlierWaits = []) {
  vi.stubGlobal(ACT_FLAG, flag);
  const counts = { unguarded: 0, late: 0 };
  const run = { events: [], waits: [], counts, runningSteps: 0, play: 'running', change: Object.assign };
  const add = (fields) => run.events[run.events.push({ id: run.events.length + 1, ...fields }) - 1];
  function update(cause) {
    const verdict = run.verdict();
    counts[verdict]++;
    return add({ kind: 'update', verdict, cause: cause?.id });
  }
  return { run, add, update, verdicts: new Verdicts(run, {}, earlierWaits) };
}

it('judges by the act flag, as React does', () => {
  const { run, update, verdicts } = start(true);
  expect(update().verdict).toBe('unguarded');
  vi.stubGlobal(ACT_FLAG, false);
  expect(update().verdict).toBe('awaited');
  vi.stubGlobal(ACT_FLAG, true);
  run.play = 'over';
  expect(update().verdict).toBe('late');
  expect(verdicts.wasSilent).toBe(false);
});

it.each([undefined, false])('still judges where the flag was %s all along, and notes that React was silent', (flag) => {
  const { update, verdicts } = start(flag);
  expect([update().verdict, verdicts.wasSilent]).toEqual(['unguarded', true]);
});

it('counts a wait that an earlier test has left open', () => {
  expect(start(false, [[{}]]).update().verdict).toBe('awaited');
});

it("calls an update late that landed between the test's return and the runner's notice of it", () => {
  const { run, add, update, verdicts } = start(true);
  const [own, landed] = [update(), update(add({ kind: 'request' }))];
  verdicts.onReturn();
  expect([own.verdict, landed.verdict, run.counts]).toEqual(['unguarded', 'late', { unguarded: 1, late: 1 }]);
});
