import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';

function timedOut() {
  const story = new TraceBuilder();
  story.add('step', story.play, { timeout: 100, end: story.now + 101, error: 'Unable to find' });
  story.now += 101;
  return story;
}

const step = (type, fields = {}) => ({ type, end: 0, source: line(8), ...fields });

test.each([
  ['play ends', undefined, ['swallowed-wait']],
  ['play clicks', step('user-event'), ['swallowed-wait']],
  ['play asserts on a spy', step('assertion', { subject: 'function' }), ['swallowed-wait']],
  ['play asserts on the error', step('assertion'), []],
  ['the same line tries again, and succeeds', step('wait', { source: line(5, 'src/User.stories.tsx') }), []],
])('after a timeout, %s', (_, next, rules) => {
  const story = timedOut();
  if (next) story.add('step', story.play, { ...next, end: story.now + 1 });
  expect(story.rules()).toEqual(rules);
});

test('a timeout that fails the story is not swallowed', () => {
  const story = timedOut();
  story.add('error');
  expect(story.rules()).toEqual([]);
});

test('the finding says why the wait failed', () => {
  const story = timedOut();
  story.add('request', story.mounted, { at: 1 });
  const { findings, explanation } = story.diagnose();
  expect(explanation.message).toContain('GET /api/users/1 from src/User.tsx:20 was still pending');
  expect(findings[0].message).toContain(explanation.message);
});
