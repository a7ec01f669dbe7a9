import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linkedTrial, trialQuery } from './trial-link';

test('a link gives back its trial, and only to its own story', () => {
  const trials = fc.record({
    name: fc.string({ minLength: 1, unit: 'grapheme' }),
    nth: fc.nat(),
    as: fc.constantFrom('held', 'repeat', 'answer', 'empty', 'offline', 404, 500),
  });
  fc.assert(
    fc.property(trials, (trial) => {
      const search = `?id=menu--full${trialQuery('menu--full', trial)}`;
      expect(linkedTrial(search, 'menu--full')).toEqual(trial);
      expect(linkedTrial(search, 'menu--other')).toBeUndefined();
    }),
    { seed: 1 },
  );
});

test('a stored link stays readable', () => {
  const search = '?actTimelineTry=menu--full%20500%201%20GET%20%2Fapi%2Fdishes';
  expect(linkedTrial(search, 'menu--full')).toEqual({ name: 'GET /api/dishes', nth: 1, as: 500 });
  expect(linkedTrial('?actTimelineTry=menu--full%20later%201%20x', 'menu--full')).toBeUndefined();
});
