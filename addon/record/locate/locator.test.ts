import { expect, test, vi } from 'vitest';
import { Locator } from './locator';

function locating() {
  const placeOf = vi.fn(async ({ line }) => ({ file: 'A.tsx', line, column: 0, lines: () => [] }));
  const locator = new Locator({ ownStack: '', askLibraries() {} }, { isLibrary: () => false, placeOf });
  const locate = (line) => locator.locate({ kind: 'input' }, { called: { stack: `at f (/A.js:${line}:1)` } });
  return { locate, placeOf };
}

test('a stack that comes again is not looked up again', async () => {
  const { locate, placeOf } = locating();
  const found = [await locate(1), await locate(2), await locate(1)];
  expect(found.map(({ source }) => source.line)).toEqual([1, 2, 1]);
  expect(placeOf).toHaveBeenCalledTimes(2);
});

test('a page that lives long does not keep every stack', async () => {
  const { locate } = locating();
  const first = locate(1);
  for (let line = 2; line < 5_000; line++) expect((await locate(line)).source.line).toBe(line);
  expect(locate(1)).not.toBe(first);
  expect(await locate(1)).toEqual(await first);
});
