import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_PREVIEW } from './limits';
import { previewError, previewValue } from './preview-value';
import { Secrets } from '../secrets/secrets';

const preview = (value, key) => previewValue(value, new Secrets(), key);

class Point {
  x = 1;
}

test.each([
  [undefined, 'undefined'],
  ['a "b"', '"a \\"b\\""'],
  [[1, [2, [3, [4]]]], '[1, [2, [3, […]]]]'],
  [new Point(), 'Point {x: 1}'],
  [new Set([Symbol('s')]), 'Set {Symbol(s)}'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new TypeError('bad'), 'TypeError("bad")'],
  [Object.create(null), '{}'],
  [
    { user: { password: 'abc', showPassword: true, token: '' } },
    '{user: {password: •••, showPassword: true, token: ""}}',
  ],
  [[['Authorization', 'abc']], '[["Authorization", •••]]'],
  [new Map([['token', 'abc']]), 'Map {"token" => •••}'],
])('%#: %o', (value, text) => expect(preview(value)).toBe(text));

test('any value gives bounded, well-formed text', () => {
  const anything = fc.anything({
    withBigInt: true,
    withMap: true,
    withSet: true,
    withDate: true,
    withTypedArray: true,
    withSparseArray: true,
    withNullPrototype: true,
    stringUnit: 'grapheme',
    maxKeys: 30,
    maxDepth: 3,
  });
  fc.assert(
    fc.property(anything, (value) => {
      const text = preview(value);
      expect(text.length).toBeLessThanOrEqual(MAX_PREVIEW);
      expect(text.isWellFormed()).toBe(true);
    }),
    { seed: 3 },
  );
});

test("an error keeps its gist, without Testing Library's copy of the DOM", () => {
  const error = new Error('Unable to find \u001b[31mAda\u001b[39m\n\nIgnored nodes: comments\n<input value="abc" />');
  expect(previewError(error, new Secrets())).toBe('Unable to find Ada');
});
