// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { timerProbe } from './timers';

test('a timer is pending until it fires, and is the cause of its callback, which gets its arguments', async () => {
  const { run, inApp, cause, events } = recording(timerProbe);
  const fired = inApp(() => new Promise((resolve) => setTimeout((word) => resolve([word, cause()]), 5, 'hello')));
  expect(run.work.size).toBe(1);
  expect(await fired).toEqual(['hello', events('timer')[0]]);
  expect([run.work.size, events('timer')]).toMatchObject([0, [{ type: 'timeout', delay: 5, outcome: 'fired' }]]);
});

test('either function clears an interval, which counts its ticks', async () => {
  const { run, inApp, events } = recording(timerProbe);
  await new Promise((resolve) => {
    let ticks = 0;
    const id = inApp(() => setInterval(() => ++ticks === 3 && resolve(clearTimeout(id)), 1));
  });
  expect([run.work.size, events('timer')]).toMatchObject([0, [{ ticks: 3, outcome: 'cleared' }]]);
});

test('a timer that sets itself again is a loop, and the timer that led to it is not', async () => {
  const { inApp, events } = recording(timerProbe);
  await new Promise((resolve) => {
    const tick = () => (events('timer').length < 4 ? setTimeout(tick, 1) : resolve());
    inApp(() => setTimeout(() => tick(), 2));
  });
  expect(events('timer').map(({ repeats }) => repeats)).toEqual([undefined, true, true, true]);
});

test('every timer of an iteration belongs to the loop', async () => {
  const { inApp, events } = recording(timerProbe);
  await new Promise((resolve) => {
    const first = () => (events('timer').length < 3 ? setTimeout(second, 1) : resolve());
    const second = () => (events('timer').length < 3 ? setTimeout(first, 2) : resolve());
    inApp(first);
  });
  expect(events('timer').map(({ repeats }) => repeats)).toEqual([true, true, true]);
});

test("a tool's timers stay off the trace", async () => {
  const { recorder, events } = recording(timerProbe);
  await recorder.asTooling(() => new Promise((resolve) => setTimeout(() => setTimeout(resolve))));
  expect(events('timer')).toEqual([]);
});
