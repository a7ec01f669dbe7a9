import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAdvice } from './advice';
import { importsIn } from './imports';

test('the names that a file has are found however it lays them out', () => {
  const gap = fc.constantFrom(' ', '\n  ', '\r\n\t', ' /* waitFor, */ ', ' // within,\n');
  const form = fc.constantFrom(
    (list) => `import {${list}} from 'lib';`,
    (list) => `import Lib, {${list}} from "lib"`,
    (list) => `const {${list}} = require('lib');`,
  );
  const property = fc.property(fc.constantFrom('', '\ufeff', 'import "a";\n'), gap, form, (head, space, write) => {
    const text = head + write(`${space}expect,${space}render,${space}screen `);
    expect(importsIn(text)).toEqual({ expect: 'lib', screen: 'lib' });
  });
  fc.assert(property, { seed: 1 });
});

test('a name counts as the file uses it', () => {
  expect(importsIn("import { act as run, wait as waitFor } from 'lib';")).toEqual({ waitFor: 'lib' });
  expect(importsIn("// import { act } from 'lib';\nimport type { screen } from 'lib';")).toEqual({});
});

test("advice asks only for what the file at its place lacks, and React's act does not count", () => {
  const advice = {
    text: 'x',
    imports: ['act', 'expect', 'waitFor'],
    location: { where: 'at', source: { file: 'a', line: 1 } },
  };
  const asked = (imports) => formatAdvice(advice, { testModule: 'test', imports }).match(/(?<=\{ ).*?(?= \})/g);
  expect(asked({ b: { expect: 'test' } })).toEqual(['act', 'expect, waitFor']);
  expect(asked({ a: { expect: './utils', act: 'react' } })).toEqual(['act', 'waitFor']);
  expect(asked({ a: { expect: 'test', waitFor: 'test', act: './utils' } })).toBeNull();
});
