import { expect, test } from 'vitest';
import { TraceBuilder } from '../../tests/rules/trace-builder';
import { remedy } from './remedy';

function run(runner, findings = []) {
  const story = new TraceBuilder();
  story.add('step', story.play, { type: 'user-event', name: 'userEvent.type', end: story.now + 1 });
  story.add('step', story.play, { type: 'query', name: 'getByText', label: 'getByText("a")', error: 'Unable to find' });
  return { ...story.diagnose({}, { runner }), findings };
}

test('points to a stale response that only the schedule exposes, rather than to a longer wait', () => {
  const stale = run('jest', [{ rule: 'stale-response', fix: 'abort the older request' }]);
  expect(remedy(stale, run('jest'), { schedule: [], rule: '' })).toBe('abort the older request');
  expect(remedy(stale, stale, { schedule: [], rule: '' })).toMatch(/^await findByText\("a"\)/);
});

test.each([
  ['jest', 'userEvent.setup({ advanceTimers: jest.advanceTimersByTime })'],
  ['vitest', "vi.stubGlobal('jest', "],
])('says what user-event needs with the fake timers of %s', (runner, text) => {
  expect(
    remedy(run(runner), run(runner), { schedule: [], culprit: { side: 'early', work: [{ kind: 'timer' }], step: {} } }),
  ).toContain(text);
});
