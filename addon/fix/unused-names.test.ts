import { expect, it } from 'vitest';
import { SourceFile } from './source-file';
import { withoutUnusedNames } from './unused-names';

it.each([
  ["import { a, sleep, b } from 'x';\na(b);", "import { a, b } from 'x';\na(b);"],
  ["import { a, sleep } from 'x';\na();", "import { a } from 'x';\na();"],
  ["import { sleep } from 'x';\nclock.sleep();", 'clock.sleep();'],
  ['const { sleep, a } = x;\na();', 'const { a } = x;\na();'],
  ['const { sleep, ...rest } = x;\nrest();', 'const { sleep, ...rest } = x;\nrest();'],
  ["import { Never, sleep, Used } from 'x';\n<Used />;", "import { Never, Used } from 'x';\n<Used />;"],
])('after its last call has gone, takes sleep out of %j', (edited, wanted) => {
  expect(withoutUnusedNames(new SourceFile('a.tsx', `${edited}\nsleep();`), edited)).toBe(wanted);
});
