import { expect, it } from 'vitest';
import { sample, SEARCH } from '../ui/samples/search';
import { compare } from './compare';
import type { TraceEvent } from './events';

const changed = (id: number, change: object) =>
  sample(SEARCH.events.map((event) => (event.id === id ? ({ ...event, ...change } as TraceEvent) : event)));

function differenceFrom(other: typeof SEARCH) {
  const { left, right, difference } = compare(SEARCH, other);
  return difference && [difference.type, left[difference.place]?.text, right[difference.place]?.text];
}

it('finds no difference in a run that was only slower', () => {
  const slower = SEARCH.events.map((event) => ({
    ...event,
    at: event.at * 3,
    ...('end' in event && { end: event.end! * 3 }),
  }));
  expect(differenceFrom(sample(slower))).toBeUndefined();
});

it('leaves out what came after the settle window', () => {
  expect(differenceFrom(sample(SEARCH.events.slice(0, -1)))).toBeUndefined();
});

it('finds a changed verdict', () => {
  const text = 'Search set `results`';
  expect(differenceFrom(changed(20, { verdict: 'awaited' }))).toEqual(['verdict', text, text]);
});

it('finds a response that came in another order, or with another status', () => {
  const answer = 'GET /api/avatars/1 answered';
  expect(differenceFrom(changed(23, { end: 1290 }))).toEqual(['order', `${answer} 404`, 'Avatar set `failed`']);
  expect(differenceFrom(changed(23, { status: 200 }))).toEqual(['order', `${answer} 404`, `${answer} 200`]);
});

it('finds a failed step, and a run that ends sooner', () => {
  expect(differenceFrom(changed(15, { error: 'Not found' }))?.[2]).toBe('findByText failed');
  expect(differenceFrom(sample(SEARCH.events.slice(0, 24)))).toEqual(['order', 'Avatar set `failed`', undefined]);
});
