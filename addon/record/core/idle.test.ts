// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { timerProbe } from '../probes/timers';
import { settleWindow, waitForIdle } from './idle';

/** Longer than any test may take, so a window that waited for its limit would fail it. */
const NEVER = 3_600_000;

test('the window waits for a timer, and for the one that it sets', async () => {
  const { recorder, run, inApp } = recording(timerProbe);
  let done = false;
  const finish = () => (done = true);
  const next = () => setTimeout(finish, 15);
  inApp(() => setTimeout(next, 10));
  await settleWindow(recorder, run, NEVER);
  expect(done).toBe(true);
});

test.each([{ held: true }, { repeating: true }, { due: 2 * NEVER }, { event: { kind: 'timer', virtual: true } }])(
  'it does not wait for work with %j',
  async (work) => {
    const { recorder, run } = recording();
    run.work.add(work);
    await settleWindow(recorder, run, NEVER);
    expect(run.work.size).toBe(1);
  },
);

test('it waits for React, up to its deadline', async () => {
  const { recorder, run } = recording();
  let looks = 0;
  recorder.react = { isBusy: () => ++looks < 5, isSuspended: () => false };
  expect(await waitForIdle(recorder, run, NEVER)).toBe(true);
  expect(looks).toBeGreaterThan(5);
  recorder.react.isSuspended = () => true;
  expect(await waitForIdle(recorder, run, run.now() + 10)).toBe(false);
});

test('it gives up when another story begins', async () => {
  const { recorder, run, begin } = recording();
  run.work.add({});
  const idle = waitForIdle(recorder, run, NEVER);
  begin('second');
  expect(await idle).toBe(false);
});

test('work that announces its end is not waited for until the next look', async () => {
  const { recorder, run } = recording();
  recorder.natives.sleep = () => new Promise(() => {});
  const work = { ended: new Promise((resolve) => setTimeout(() => resolve(run.work.delete(work)))) };
  run.work.add(work);
  expect(await waitForIdle(recorder, run, NEVER)).toBe(true);
});
