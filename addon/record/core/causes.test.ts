// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { timerProbe } from '../probes/timers';
import { currentContext, resumeIn } from './causes';

test('a cause follows awaits, and does not spill into another task', async () => {
  const { recorder, cause, sleep } = recording();
  await null;
  expect(cause()).toMatchObject({ kind: 'phase', name: 'playing' });
  await sleep();
  expect(currentContext(recorder)).toMatchObject({ unknown: true });
});

test('resumeIn gives its context to both outcomes', async () => {
  const { recorder, sleep } = recording();
  const context = { owner: 'mock' };
  await resumeIn(recorder, context, sleep());
  expect(currentContext(recorder)).toBe(context);
  await sleep();
  const failing = sleep().then(() => Promise.reject(new Error('No')));
  expect(await resumeIn(recorder, context, failing).catch(() => currentContext(recorder))).toBe(context);
});

test("an earlier story's work is a leak, and stays unrecorded until this story has mounted", async () => {
  const { recorder, inApp, begin, cause } = recording(timerProbe);
  const later = (read) => inApp(() => new Promise((resolve) => setTimeout(() => resolve(read()), 5)));
  const landing = later(cause);
  begin('second');
  expect(await landing).toMatchObject({ kind: 'leak', story: { id: 'first' }, work: 'timeout' });

  const early = later(() => currentContext(recorder));
  begin('third').run.mounted = false;
  expect(await early).toMatchObject({ stale: true, cause: undefined });
});

test('a probe that throws is switched off and reported, for that run alone', () => {
  const { recorder, run, begin } = recording();
  recorder.observe('odd', () => JSON.parse('{'));
  expect(recorder.observe('odd', () => 1)).toBeUndefined();
  expect(run.unobserved).toMatchObject([{ reason: expect.stringContaining('odd probe failed') }]);
  begin('second');
  expect(recorder.observe('odd', () => 1)).toBe(1);
});

test('a probe that cannot be installed is reported, and the others work', () => {
  const { run, events } = recording({ name: 'odd', install: () => JSON.parse('{') }, timerProbe);
  clearTimeout(setTimeout(() => {}));
  expect([run.unobserved.length, events('timer').length]).toEqual([1, 1]);
});
