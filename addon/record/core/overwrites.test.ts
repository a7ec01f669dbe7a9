import fc from 'fast-check';
import { expect, test } from 'vitest';
import { overwrites } from './overwrites';

/** The newer response is stored first, then the older one. Each body is parsed anew, as a browser's would be. */
function race(initial, store, newer, older, isPlain = true) {
  const [first, second] = [newer, older].map((body) => JSON.parse(JSON.stringify(body)));
  const stored = store(initial, first);
  return overwrites(
    { before: stored, after: store(stored, second), body: second, isPlain },
    { before: initial, after: stored, isPlain },
  );
}

const replace = (_, body) => body;
const rows = (word, length) => Array.from({ length }, (_, at) => ({ id: `${word}-${at}`, title: `${word} ${at}` }));

test('a replacement overwrites, also with more of the same, nothing or a number', () => {
  expect(race(null, replace, 'Bo', 'Ada')).toBe(true);
  expect(race([], replace, ['jam'], ['jam', 'jet'])).toBe(true);
  expect(race([], replace, [], ['jet'])).toBe(true);
  expect(race(0, replace, 4, 5)).toBe(true);
  expect(race({}, (state, items) => ({ ...state, items }), rows('ja', 2), rows('ja', 3), false)).toBe(true);
  expect(
    race({}, (_, { name }) => ({ greeting: `Hi ${name}`, kind: 'user', tab: 'home' }), { name: 'Bo' }, { name: 'Al' }),
  ).toBe(true);
});

test('appending, merging, counting, flags and equal data do not', () => {
  expect(race([], (all, more) => [...all, ...more], ['Bo'], ['Ada'])).toBe(false);
  expect(race('', (text, more) => text + more, 'Bo', 'Ada')).toBe(false);
  expect(race({}, (byId, user) => ({ ...byId, [user.id]: user }), { id: 'b' }, { id: 'a' }, false)).toBe(false);
  expect(race(0, (count) => count + 1, 'Bo', 'Ada')).toBe(false);
  expect(race(0, (sum, { amount }) => sum + amount, { amount: 5 }, { amount: 3 }, false)).toBe(false);
  expect(race({ left: 2 }, ({ left }) => ({ left: left - 1 }), 'Bo', 'Ada', false)).toBe(false);
  expect(race(false, (flag) => !flag, 'Bo', 'Ada')).toBe(false);
  expect(race(null, replace, rows('ja', 2), rows('ja', 2))).toBe(false);
});

test('padding, nesting and length never change the answer', () => {
  const shape = fc.record({
    depth: fc.nat(8),
    padding: fc.array(fc.lorem(), { maxLength: 40 }),
    isPlain: fc.boolean(),
  });
  const length = fc.integer({ min: 1, max: 60 });
  fc.assert(
    fc.property(shape, length, length, ({ depth, padding, isPlain }, newer, older) => {
      const wrap = (data, left = depth) => (left ? { padding, data: wrap(data, left - 1) } : data);
      const unwrap = (body) => (body.padding ? unwrap(body.data) : body);
      const bodies = [wrap({ items: rows('new', newer), next: 'n' }), wrap({ items: rows('old', older), next: 'o' })];
      const append = (state, body) => wrap({ ...unwrap(body), items: [...unwrap(state).items, ...unwrap(body).items] });
      expect(race(null, replace, ...bodies, isPlain)).toBe(true);
      expect(race(wrap({ items: [] }), append, ...bodies, isPlain)).toBe(false);
    }),
    { seed: 1, numRuns: 200 },
  );
});
