import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lineMapOf } from './line-map';

it('maps every line that an edit left alone back to itself, and an added line to the one before it', () => {
  const additions = fc.array(fc.nat(2), { minLength: 1, maxLength: 20 });
  const property = fc.property(additions, fc.constantFrom('\n', '\r\n'), (counts, eol) => {
    const original = counts.map((_, at) => `step(${at});`);
    const edited = counts.flatMap((count, at) => [
      [original[at], { line: at + 1 }],
      ...Array(count).fill([`await wait(${at});`, { line: at + 1, isEdited: true }]),
    ]);
    const map = lineMapOf(original.join(eol) + eol, edited.map(([text]) => text).join(eol) + eol);
    expect(edited.map((_, at) => map(at + 1))).toEqual(edited.map(([, wanted]) => wanted));
  });
  fc.assert(property, { seed: 1 });
});

it('maps a rewritten line to the line that it came from', () => {
  const map = lineMapOf(
    "test('a', () => {\n  show(page);\n});\n",
    "test('a', async () => {\n  await show(page);\n});\n",
  );
  expect([map(1).line, map(2).line]).toEqual([1, 2]);
});
