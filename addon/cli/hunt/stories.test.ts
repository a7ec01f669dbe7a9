import fc from 'fast-check';
import { expect, it } from 'vitest';
import { selectStories } from './stories';

const STORIES = ['b--two', 'a--one', 'b--one', 'c--one'].map((id) => ({ id, title: '', name: '' }));
const select = (globs: string[], index = 1, count = 1) =>
  selectStories(STORIES, globs, { index, count }).map(({ id }) => id);

it('selects by globs, and leaves out by negated ones', () => {
  expect(select(['b--*', 'a--one'])).toEqual(['a--one', 'b--one', 'b--two']);
  expect(select(['*--one', '!b--*'])).toEqual(['a--one', 'c--one']);
});

it('refuses a glob that matches nothing', () => {
  expect(() => select(['B/*'])).toThrow('No id matches B/*. Ids look like b--two.');
});

it('puts each story in exactly one shard', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 6 }), (count) => {
      const shards = Array.from({ length: count }, (_, index) => select([], index + 1, count));
      expect(shards.flat().sort()).toEqual(select([]));
    }),
    { seed: 1, numRuns: 20 },
  );
});
