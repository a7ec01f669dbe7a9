import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { expect, test, vi } from 'vitest';
import { keepShardsApart } from './stable-shards';

const require = createRequire(import.meta.url);
const Sequencer = require('@jest/test-sequencer').default;
const NAMES = [...'abcdefghijkl'].map((name) => `${name}.test.js`);

/** The files that three shards run when each has them in a temporary folder of its own. */
const dealt = () =>
  [1, 2, 3].flatMap((shardIndex) => {
    const tests = NAMES.map((name) => ({
      path: `/temporary-${shardIndex}/${name}`,
      context: { config: { rootDir: '/project' } },
    }));
    return new Sequencer().shard(tests, { shardIndex, shardCount: 3 }).map(({ path }) => basename(path));
  });

test('shards that list their files in different folders run each file once', () => {
  vi.stubEnv('TEST_ROOT', '/temporary');
  expect(dealt().sort()).not.toEqual(NAMES);
  keepShardsApart();
  expect(dealt().sort()).toEqual(NAMES);
});
