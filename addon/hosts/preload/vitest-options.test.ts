import { expect, it } from 'vitest';
import { vitestArguments } from './vitest-options';

const ONCE = '--run --coverage.enabled=false --reporter=default --bail=0';

it.each([
  ['watch src -u', undefined, `run src ${ONCE}`],
  ['-u src --reporter junit --outputFile.junit=a.xml --bail 1 -t one', undefined, `src -t one ${ONCE}`],
  ['run --coverage --watch=true -- -u', undefined, `run ${ONCE} -- -u`],
  [
    'run a.test.ts:4 -t one --shard=1/2 --pool threads',
    ['/b.test.ts'],
    `run a.test.ts --pool threads ${ONCE} /b.test.ts`,
  ],
])('vitest %s', (given, files, wanted) => expect(vitestArguments(given.split(' '), files).join(' ')).toBe(wanted));
