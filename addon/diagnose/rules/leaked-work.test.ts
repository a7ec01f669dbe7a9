import { expect, test } from 'vitest';
import { EARLIER, line, TraceBuilder } from '../../../tests/rules/trace-builder';

test('a poll that goes on is a leak, and its last response alone is not', () => {
  const story = new TraceBuilder();
  const request = story.answered(story.fired(story.answered(story.mounted), { repeats: true }), { repeats: true });
  story.add('unmount');
  story.add('dropped', request);
  expect(story.rules()).toEqual([]);
  story.add('dropped', story.answered(story.fired(request, { repeats: true }), { repeats: true }));
  expect(story.rules()).toEqual(['leaked-work']);
});

test('an interval is one finding, whether or not it is seen to tick', () => {
  const story = new TraceBuilder();
  const interval = story.add('timer', story.mounted, { type: 'interval', instance: 1 });
  story.add('unmount');
  const [unseen] = story.findings();
  story.add('dropped', interval);
  story.add('dropped', interval);
  expect(story.findings()).toMatchObject([{ key: unseen!.key, count: 2 }]);
});

test.each(['src/User.tsx', 'src/poll.ts'])(
  'an interval that a helper in %s sets is a leak, unless it is shared',
  (file) => {
    const story = new TraceBuilder();
    story.add('timer', story.mounted, { type: 'interval', instance: 1, source: line(1, file), calledFrom: line(9) });
    story.add('unmount');
    expect(story.rules()).toEqual(['leaked-work']);
    story.add('mount', undefined, { instance: 2 });
    expect(story.rules()).toEqual([]);
  },
);

test.each(['src/User.tsx', 'src/log.ts'])("a timeout that a helper in %s has set may be the helper's own", (file) => {
  const story = new TraceBuilder();
  const timer = story.add('timer', story.mounted, { instance: 1, source: line(1, file), calledFrom: line(9) });
  story.add('unmount', undefined, { stateful: true });
  expect(story.rules()).toEqual([]);
  timer.calledFrom = undefined;
  expect(story.rules()).toEqual(['leaked-work']);
});

test('work is a leak only once React has run the clean-ups', () => {
  const story = new TraceBuilder();
  const interval = story.add('timer', story.mounted, { type: 'interval', instance: 1 });
  const unmount = story.add('unmount', undefined, { cleanUpPending: true });
  const tick = story.add('dropped', interval, { direct: true });
  expect(story.rules()).toEqual([]);
  Object.assign(unmount, { cleanUpPending: undefined, cleanedUp: { at: tick.at + 1, after: tick.id } });
  Object.assign(interval, { end: tick.at + 0.5, outcome: 'cleared' });
  expect(story.rules()).toEqual([]);
  Object.assign(interval, { end: undefined, outcome: undefined });
  expect(story.rules()).toEqual(['leaked-work']);
});

test('a clean-up may leave its work to a timer', () => {
  const story = new TraceBuilder();
  const interval = story.add('timer', story.mounted, { type: 'interval', instance: 1 });
  const unmount = story.add('unmount');
  const deferred = story.add('timer', story.add('effect', unmount, { type: 'cleanup' }), { delay: 0 });
  const tick = story.add('dropped', interval, { direct: true });
  expect(story.rules()).toEqual([]);
  Object.assign(deferred, { end: tick.at + 0.5, outcome: 'fired' });
  expect(story.rules()).toEqual(['leaked-work']);
  Object.assign(interval, { end: tick.at + 0.6, outcome: 'cleared' });
  expect(story.rules()).toEqual([]);
});

test("an interval that serves another, a library's timer and a timer that sets nothing are not leaks", () => {
  const story = new TraceBuilder();
  story.add('update', story.add('timer', story.mounted, { type: 'interval', instance: 1 }), { instance: 2 });
  story.fired(story.mounted, { instance: 1 });
  const library = story.fired(story.mounted, { instance: 1, package: 'swr' });
  story.add('unmount');
  story.add('dropped', library, { package: 'swr' });
  expect(story.rules()).toEqual([]);
});

test.each(['src/User.tsx', 'src/debounce.js', 'src/hooks/api.ts'])(
  'a timeout in %s is a leak if it calls the setter, and a response if it settles a promise',
  (file) => {
    const story = new TraceBuilder();
    const timer = story.fired(story.mounted, { source: line(3, file) });
    story.add('unmount');
    const dropped = story.add('dropped', timer, { direct: true });
    expect(story.rules()).toEqual(['leaked-work']);
    [timer.promise, dropped.direct] = [true, undefined];
    expect(story.rules()).toEqual([]);
  },
);

test('what play sets off after the unmount is a leak if that line has listened before', () => {
  const story = new TraceBuilder();
  const earlier = story.add('update', story.play, { verdict: 'act', source: line(2) });
  story.add('unmount');
  story.add('dropped', story.play);
  story.add('dropped', story.play);
  expect(story.rules()).toEqual([]);
  earlier.source = line(21);
  expect(story.rules()).toEqual(['leaked-work']);
});

test("an earlier story's work is blamed on it, and on no rule of this story", () => {
  const story = new TraceBuilder();
  const leak = story.add('leak');
  expect(story.rules()).toEqual([]);
  story.add('update', leak, { verdict: 'unguarded' });
  story.add('request', leak, { msw: 'unhandled' });
  expect(story.findings()).toMatchObject([{ rule: 'leaked-work', blame: EARLIER, count: 2 }]);
});

test("an earlier story's response that nobody takes is harmless", () => {
  const story = new TraceBuilder();
  story.add('dropped', story.add('leak', undefined, { work: 'request' }));
  expect(story.rules()).toEqual([]);
});

test.each(['a timer', 'a transition', 'play'])('a clean-up may reset state when %s unmounts it', (closer) => {
  const story = new TraceBuilder();
  story.add('update', story.mounted, { verdict: 'act' });
  const cause =
    closer === 'play' ? story.play : story.fired(story.mounted, closer === 'a timer' ? {} : { package: 'ui' });
  const commit = story.rendered(cause, { component: 'Dialog', instance: 2 });
  story.add('unmount', commit);
  story.add('dropped', story.add('effect', commit, { type: 'cleanup' }));
  expect(story.rules()).toEqual([]);
});
