import { afterEach, expect, test, vi } from 'vitest';
import { finding, trace } from '../../../../tests/runner/sample-traces';
import { StoryTest } from './story-test';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

/** Concludes a story while Node has not answered. `hasEnded` says whether the test went on without that. */
async function conclude({ fields = {}, inBaseline = [], state = 'pass' }) {
  vi.stubGlobal('__ACT_TIMELINE__', { runPortable: (run) => run(), result: async () => trace('a', fields) });
  const context = { task: { name: 'A', meta: {}, result: { state } } };
  const story = new StoryTest(context);
  context.story = { id: 'a', parameters: {}, run: async () => {} };
  await context.story.run();
  let answer;
  const actTimelineConclude = () => new Promise((resolve, reject) => (answer = { resolve, reject }));
  const ended = story.conclude({ actTimelineConclude }, { inBaseline }).then(() => true);
  const hasEnded = await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, 0, false))]);
  return { story, answer, hasEnded, reports: context.task.meta.reports };
}

test('a clean story does not wait for its file, and what goes wrong with that is still told', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const unwritable = await conclude({});
  expect(unwritable).toMatchObject({ hasEnded: true, reports: [{ status: 'passed' }] });
  unwritable.answer.resolve({ failed: false, message: 'The disk is full.' });
  await unwritable.story.storing;
  expect(log.mock.calls).toEqual([['The disk is full.']]);

  const lost = await conclude({});
  lost.answer.reject(new Error('No answer.'));
  await expect(lost.story.storing).rejects.toThrow('No answer.');
});

test.each([
  ['a finding', { fields: { findings: [finding()] } }],
  ['something unobserved', { fields: { unobserved: [{ reason: 'Blind.', fix: 'Look.' }] } }],
  ['an entry in the baseline', { inBaseline: ['a'] }],
  ['a failure', { state: 'fail' }],
])('a story with %s waits for what Node has to say', async (_, given) => {
  expect((await conclude(given)).hasEnded).toBe(false);
});
