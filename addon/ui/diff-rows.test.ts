import { createTwoFilesPatch } from 'diff';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { diffRows } from './diff-rows';

it('numbers each line as the file has it, and says how many it skips', () => {
  const lines = Array.from({ length: 30 }, (_, at) => `line ${at + 1}`);
  fc.assert(
    fc.property(fc.subarray(lines, { minLength: 1, maxLength: 4 }), (changed) => {
      const edited = lines.flatMap((line) => (changed.includes(line) ? ['new', 'lines'] : line));
      const [before, after] = [lines, edited].map((all) => `${all.join('\n')}\n`);
      const [file, ...rows] = diffRows(
        createTwoFilesPatch('a/x', 'b/x', before, after, undefined, undefined, { context: 1 }),
      );
      expect(file).toEqual({ type: 'file', text: 'x' });
      let last = rows[0].line - 1;
      for (const { type, text, line } of rows.filter((row) => row.type !== 'added')) {
        if (type === 'gap') last += Number(/\d+/.exec(text)[0]);
        else expect([line, text.slice(1)]).toEqual([++last, `line ${last}`]);
      }
    }),
    { seed: 1 },
  );
});
