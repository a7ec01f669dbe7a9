import { parseArgs } from 'node:util';
import { DEFAULT_RUNS } from '../../hunt/search';
import { readInteger } from '../flags';
import { readTestOptions, TEST_FLAGS, type TestOptions } from '../test-options';
import { splitCommand } from '../user-command/split-command';

export interface HuntOptions extends TestOptions {
  /** A JUnit file or a trace. Only the tests that it shows as failed are searched. */
  from?: string;
  /** Whether it is an error if something was left untried. */
  strict: boolean;
  runs: number;
  /** The search has no randomness. This is only checked and written to `hunt.json`, for the scripts that pass it. */
  seed: number;
}

export const USAGE = `Usage: act-timeline hunt --url URL [options]
       act-timeline hunt [options] -- COMMAND

Runs each story, or each test that a Jest or Vitest command selects, under other timings, and writes the races that it finds to act-timeline/hunt.json.

  --url URL        a running Storybook that has the addon
  --stories GLOB   only stories or tests whose id matches, such as 'search--*'; may be repeated
  --from FILE      only the tests that this JUnit file or trace shows as failed
  --runs N         the most runs to search each story or test with (${DEFAULT_RUNS})
  --workers N      how many stories to search at a time (1)
  --shard I/N      only the Ith of N parts of the stories
  --budget TIME    start no new run after this long, such as 90s or 10m (no limit)
  --timeout TIME   stop a run after this long (30s for a story, ten times the first run for a command)
  --strict         exit with 2 if every test was skipped, or --budget or --runs left something untried
  --json           print the result as JSON, and the progress on standard error

Exit code: 0 nothing found, 1 a race, a flaky test or a broken test, 2 could not run.`;

/** The options on a command line, or nothing when it asks for help. Throws at a mistake. */
export function readOptions(argv: string[]): HuntOptions | undefined {
  const [args, command] = splitCommand(argv);
  const { values } = parseArgs({
    args,
    options: {
      ...TEST_FLAGS,
      from: { type: 'string' },
      strict: { type: 'boolean' },
      runs: { type: 'string' },
      seed: { type: 'string' },
    },
  });
  if (values.help) return undefined;
  return {
    ...readTestOptions(values, command),
    from: values.from,
    strict: values.strict ?? false,
    runs: readInteger('runs', values.runs ?? String(DEFAULT_RUNS), 2),
    seed: readInteger('seed', values.seed ?? '1', 0),
  };
}
