import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';
import type { TraceEvent } from '../../trace/events';

type Iteration = (story: TraceBuilder, effect: TraceEvent, nth: number) => TraceEvent;

/** A story whose effect runs so many iterations, up to the moment when its settle window runs out. */
function circling(iterations: number, iteration: Iteration) {
  const story = new TraceBuilder().endPlay();
  story.now += 500;
  for (let nth = 0, last: TraceEvent = story.mounted; nth < iterations; nth += 1)
    last = story.add('effect', iteration(story, last, nth));
  return story;
}

const sets: Iteration = (story, effect) => story.rendered(effect);
const fetches =
  (fields: (nth: number) => object): Iteration =>
  (story, effect, nth) =>
    story.rendered(story.answered(effect, fields(nth)));

test.each<[string, number, Iteration]>([
  ['an effect that sets its own dependency', 50, sets],
  [
    'two states that set each other',
    60,
    (story, effect) => story.rendered(story.rendered(effect), { state: 'b', source: line(2) }),
  ],
  ['the same request again and again', 3, fetches(() => ({}))],
  ['a failing request again and again', 10, fetches(() => ({ status: 500 }))],
])('%s is one loop, unless it came to an end', (_, iterations, iteration) => {
  const story = circling(iterations, iteration);
  expect(story.rules()).toEqual(['render-loop']);
  story.now += 200;
  expect(story.rules(), 'the machine stalled').toEqual(['render-loop']);
  expect(story.rules({ settle: 5000 }), 'the window came to rest').toEqual([]);
  story.add('request', undefined, { url: '/slow' });
  expect(story.rules(), 'another request kept the window open').toEqual([]);
});

test('a few slow rounds are a loop only if they last through a settle window', () => {
  const story = circling(5, (builder, effect, nth) => ((builder.now += 100), sets(builder, effect, nth)));
  expect(story.rules({ settle: 600 })).toEqual(['render-loop']);
  expect(story.rules({ settle: 0 })).toEqual([]);
});

test('slow rounds are no loop if the last one changed nothing', () => {
  const story = circling(5, (builder, effect, nth) => {
    builder.now += 100;
    return builder.rendered(effect, { unchanged: nth === 4 || undefined });
  });
  expect(story.rules({ settle: 600 })).toEqual([]);
});

test.each<[string, number, Iteration]>([
  ['a short chain', 49, sets],
  ['a countdown', 99, (story, effect) => story.rendered(story.fired(effect))],
  ['an animation', 99, (story, effect) => story.rendered(story.fired(effect, { type: 'frame', delay: 0 }))],
  ['a poll', 99, (story, effect) => story.rendered(story.answered(story.fired(effect)))],
  ['paging by URL', 99, fetches((nth) => ({ url: `/rows?page=${nth}` }))],
  ['paging by body', 99, fetches((nth) => ({ digest: String(nth) }))],
  ['a few retries', 5, fetches(() => ({ status: 500 }))],
])('%s is none, even while it goes on', (_, iterations, iteration) => {
  expect(circling(iterations, iteration).rules()).toEqual([]);
});

test('a chain that ended before play did is none, however short the settle window', () => {
  const story = new TraceBuilder();
  for (let nth = 0, last: TraceEvent = story.mounted; nth < 60; nth += 1) last = story.rendered(last);
  expect(story.rules({ settle: 0 })).toEqual([]);
});

test('nor is a long poll, which asks again without a render', () => {
  const story = new TraceBuilder();
  story.add('request', story.answered(story.answered(story.answered(story.mounted))));
  expect(story.rules()).toEqual([]);
});
