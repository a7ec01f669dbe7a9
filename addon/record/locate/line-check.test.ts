import { expect, it } from 'vitest';
import { LineCheck } from './line-check';

const LINES = ["import { render } from 'a';", '', 'render(a);', 'show(b);', 'click(c);', 'pick(d);', 'mount(e);'];

it.each<[string, [name: string, line: number, isDirect?: boolean][], boolean]>([
  [
    'their calls',
    [
      ['render', 3],
      ['userEvent.click', 5],
    ],
    false,
  ],
  ['an import of that name', [['render', 1]], true],
  ['an empty line', [['render', 2]], true],
  [
    'other calls',
    [
      ['render', 4],
      ['userEvent.click', 6],
    ],
    true,
  ],
  ['one other call, which may be an alias', [['render', 7]], false],
  [
    'the calls of a library that makes them',
    [
      ['render', 4, false],
      ['userEvent.click', 6, false],
    ],
    false,
  ],
])('steps on %s', (_, steps, isUntrusted) => {
  const check = new LineCheck();
  for (const [name, line, isDirect = true] of steps)
    check.add(name, { file: 'a', line }, { lines: () => LINES, isDirect });
  expect(check.untrusted).toEqual(isUntrusted ? ['a'] : []);
});
