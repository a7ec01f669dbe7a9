import { expect, it } from 'vitest';
import { vitestArguments, withoutWatch } from './vitest-options';

const ONCE = '--run --coverage.enabled=false --reporter=default --bail=0';

it.each([
  ['watch src -u', undefined, `run src ${ONCE}`],
  ['-u src --reporter junit --outputFile.junit=a.xml --bail 1 -t one', undefined, `src -t one ${ONCE}`],
  ['run --coverage --watch=true -- -u', undefined, `run ${ONCE} -- -u`],
  [
    'run src --silent lib --dir src -t one --shard=1/2',
    ['/b.test.ts'],
    `run --silent --dir src -t one ${ONCE} /b.test.ts`,
  ],
  ['run a.test.ts:4 b.test.ts:9', ['/b.test.ts'], `run ${ONCE} b.test.ts:9`],
])('vitest %s', (given, files, wanted) => expect(vitestArguments(given.split(' '), files).join(' ')).toBe(wanted));

it('runs every test of the files that an edited helper affects', () => {
  const given = 'run b.test.ts:4 -t one --project web --pool threads'.split(' ');
  expect(vitestArguments(given, ['/b.test.ts'], true).join(' ')).toBe(`run --pool threads ${ONCE} /b.test.ts`);
});

it('changes nothing but watch mode for run', () => {
  expect(withoutWatch('watch src -u --coverage --ui --reporter dot'.split(' ')).join(' ')).toBe(
    'run src -u --coverage --reporter dot --run',
  );
});
