import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptied, filled, listsIn } from './lists';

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

test('filling changes only what is blank', () => {
  expect(filled({ items: [], total: 0, page: { size: 20, tags: [0] } })).toEqual({
    items: [{}],
    total: 1,
    page: { size: 20, tags: [0] },
  });
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
      const once = filled(value);
      expect(listsIn(once).filter(({ length }) => length === 0)).toEqual([]);
      expect(filled(once)).toBe(once);
    }),
    { seed: 1 },
  );
});
