import { createRequire } from 'node:module';
import { basename, join } from 'node:path';

interface JestTest {
  path: string;
  context: { config: { rootDir: string } };
}

interface Sequencer {
  shard(tests: JestTest[], options: unknown): JestTest[];
}

/** The sequencer of the Jest that `test-storybook` runs. Under pnpm each package finds only its own dependencies. */
function jestSequencer(): Sequencer {
  const path = ['@storybook/test-runner', 'jest', '@jest/core', 'jest-config', '@jest/test-sequencer'].reduce(
    (from, name) => createRequire(from).resolve(name),
    join(process.cwd(), 'package.json'),
  );
  return (createRequire(path)(path) as { default: { prototype: Sequencer } }).default.prototype;
}

/**
 * Jest deals files to shards by a hash of their paths. With `--index-json`, each shard writes those files to a new
 * temporary folder, so some would run twice and others never. This has them dealt by their names alone.
 */
export function keepShardsApart(): void {
  try {
    const sequencer = jestSequencer();
    const { shard } = sequencer;
    sequencer.shard = function (tests, options) {
      if (!process.env.TEST_ROOT) return shard.call(this, tests, options);
      const byName = new Map(
        tests.map((test) => [{ ...test, path: join(test.context.config.rootDir, basename(test.path)) }, test]),
      );
      return shard.call(this, [...byName.keys()], options).map((named) => byName.get(named)!);
    };
  } catch (error) {
    console.warn(
      `Act Timeline could not keep shards apart, so --index-json may skip stories: ${(error as Error).message}`,
    );
  }
}
