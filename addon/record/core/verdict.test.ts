// @vitest-environment jsdom
import { afterEach, expect, test, vi } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { ACT_FLAG } from './act-flag';
import { runStep } from './steps';
import { recordUpdate } from './updates';

afterEach(() => void vi.unstubAllGlobals());

const update = ({ recorder, run }, insideAct = false, context?) =>
  recordUpdate(recorder, run, { component: 'A', instance: 1, type: 'state', insideAct, context }).event;

test.each([
  ['unguarded', {}],
  ['free', { play: 'not-started' }],
  ['free', { closed: true, play: 'over' }],
  ['free', { paused: 1 }],
  ['late', { play: 'over' }],
  ['late', { play: 'over', waits: [{ id: 1 }] }],
  ['awaited', { waits: [{ id: 1 }] }],
])('%s when the run has %j, and act inside act', (verdict, state) => {
  const stage = recording();
  Object.assign(stage.run, state);
  expect([update(stage).verdict, update(stage, true).verdict]).toEqual([verdict, 'act']);
  expect(stage.run.counts).toMatchObject({ [verdict]: 1, act: 1 });
});

test("what the user's own input leads to is free", () => {
  expect(update(recording(), false, { owner: 'app', byUser: true }).verdict).toBe('free');
});

test('a wait covers updates until its promise settles, and a query covers none', async () => {
  const stage = recording();
  const step = (type, call) => runStep(stage.recorder, () => ({ type, name: type, label: type }), call);
  expect(step('query', () => update(stage)).verdict).toBe('unguarded');
  const waiting = step('wait', () => stage.sleep());
  expect(update(stage)).toMatchObject({ verdict: 'awaited', wait: stage.events('step')[1].id });
  await waiting;
  expect(update(stage).verdict).toBe('unguarded');
});

test('a library that switches the act flag off is waiting, unless the flag was off already', () => {
  const stage = recording();
  vi.stubGlobal(ACT_FLAG, false);
  expect(update(stage).verdict).toBe('awaited');
  stage.run.restingFlag = false;
  expect(update(stage).verdict).toBe('unguarded');
});
