import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

test('stands for the late updates as well, unless it is off', () => {
  const story = new TraceBuilder();
  story.add('step', story.play, { end: 900, timeout: 1000 });
  story.endPlay().rendered(story.answered(story.mounted), { verdict: 'late' });
  expect(story.rules()).toEqual(['missing-await']);
  expect(story.rules({ rules: { 'missing-await': 'off' } })).toEqual(['late-update', 'slow-wait']);
});

test('a promise that is asserted on and still running is one finding', () => {
  const story = new TraceBuilder();
  const wait = story.add('step', story.play);
  story.add('step', story.play, { type: 'assertion', name: 'toBeTruthy', promiseOf: wait.id, end: story.now + 1 });
  expect(story.findings()).toMatchObject([{ fix: 'expect(await findByText(…)) (at src/User.stories.tsx:5)' }]);
});

test('a wait that begins after play, as in afterEach, is not one', () => {
  const story = new TraceBuilder().endPlay();
  story.add('step');
  expect(story.rules()).toEqual([]);
});

test('a click that was not awaited is named when the next query throws', () => {
  const story = new TraceBuilder();
  story.add('step', story.play, { type: 'user-event' });
  story.add('step', story.play, { type: 'query', error: 'Failed', end: story.now + 1 });
  story.add('error', story.play);
  expect(story.findings()).toMatchObject([{ message: expect.stringContaining('when the play function threw') }]);
});
