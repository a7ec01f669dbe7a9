import { expect, it } from 'vitest';
import { againstReleased } from './samples.mjs';

it.each([
  ['slower in every round', [130, 125, 140, 120, 135], true],
  ['slower in all rounds but one', [130, 125, 90, 120, 135], true],
  ['a little slower in every round', [105, 110, 104, 112, 108], false],
  ['noisy in both directions', [160, 80, 130, 95, 125], false],
  ['faster', [70, 75, 80, 72, 74], false],
])('a build that is %s', (_, addon, worse) => {
  expect(againstReleased('row', { addon, released: addon.map(() => 100) }, 'ms').worse).toBe(worse);
});
