import { describe, expect, it } from 'vitest';
import { finding, trace } from '../../../tests/runner/sample-traces';
import { testIds } from '../test-id';
import { acceptedIn, BaselineFile } from './baselines';

const FILE = 'a.test.tsx';
const KEY = 'late-update Dish.tsx Dish dish';
const storyOf = (name: string) => ({ id: testIds(FILE, [name])[0]!, title: FILE, name });

/** How many findings of each test the baseline accepts. Both arguments have keys by the tests' names. */
function accepted(stored: Record<string, string[]>, found: Record<string, string[]>): number[] {
  const entries = new Map(Object.entries(stored).map(([name, keys]) => [storyOf(name).id, new Set(keys)]));
  const baseline = new BaselineFile('/none/baseline.json', entries, '/none');
  const siblings = Object.keys(found).map(storyOf);
  return Object.entries(found).map(([name, keys]) => {
    const own = trace('', { story: storyOf(name), runner: 'jest', findings: keys.map((key) => finding({ key })) });
    const taken = acceptedIn(own, entries, baseline.named({ trace: own, folder: '/none', siblings }));
    return keys.filter((key) => taken.get(own.story.id)?.has(key)).length;
  });
}

describe('a test whose name has changed', () => {
  it('takes over the entries of one that has gone, once', () =>
    expect(accepted({ 'row 81': [KEY] }, { 'row 17': [], 'row 5': [KEY], 'row 9': [KEY] })).toEqual([0, 1, 0]));

  it('takes none from a test that is still there', () =>
    expect(accepted({ old: [KEY] }, { fresh: [KEY], old: [] })).toEqual([0, 0]));

  it('takes none that do not cover its findings', () =>
    expect(accepted({ 'row 1': [KEY] }, { 'row 2': [KEY, 'fixed-sleep a.test.tsx'] })).toEqual([0]));
});

it('a key that was stored without the name of its state accepts one finding', () => {
  const vague = 'late-update Dish.tsx Dish';
  expect(accepted({ a: [vague] }, { a: [KEY, `${vague} price`] })).toEqual([1]);
  expect(accepted({ a: [vague, `${vague} #2`] }, { a: [KEY, `${vague} price`] })).toEqual([2]);
  expect(accepted({ a: ['late-update Dish.tsx Anonymous'] }, { a: [KEY] })).toEqual([1]);
  expect(accepted({ a: [vague] }, { a: ['late-update Dish.tsx Menu dish', `${vague} #2`] })).toEqual([0]);
});
