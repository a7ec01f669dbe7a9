import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptied, listsIn } from './lists';

test.each([
  [['Soup'], []],
  [{ data: { items: [1], totalCount: 1, page: 1 } }, { data: { items: [], totalCount: 0, page: 1 } }],
  [
    [null, { items: [1] }],
    [null, { items: [] }],
  ],
  [[{ result: { data: [1] } }], [{ result: { data: [] } }]],
  [
    { name: 'Soup', count: 2 },
    { name: 'Soup', count: 2 },
  ],
])('%j is emptied to %j', (value, expected) => {
  expect(emptied(value)).toEqual(expected);
});

test('an instance of a class is left as it is', () => {
  const value = new (class {
    items = [1];
  })();
  expect(emptied(value)).toBe(value);
});

test('emptying leaves only empty lists, and does not change the original', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
      const before = JSON.stringify(value);
      expect(listsIn(emptied(value)).flat()).toEqual([]);
      expect(JSON.stringify(value)).toBe(before);
    }),
    { seed: 1 },
  );
});
