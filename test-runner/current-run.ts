import { beginRun, newRun } from '../addon/store/begin-run';
import { shardIn } from '../addon/store/shards';
import type { Run } from '../addon/store/stored-trace';
import { keepShardsApart } from './stable-shards';

const VARIABLE = 'ACT_TIMELINE_RUN';
const RUNS_NO_TEST = ['--listTests', '--list-tests', '--showConfig', '--show-config', '--clearCache', '--clear-cache'];

/**
 * The run that this process belongs to. `test-storybook` loads its configuration once before it starts Jest. That
 * is the only moment at which no worker is writing, so the run begins then, and the workers inherit it.
 */
export function currentRun(directory: string): Run {
  const { env, argv } = process;
  if (env[VARIABLE]) return JSON.parse(env[VARIABLE]) as Run;
  const begins = env.STORYBOOK_TEST_RUNNER && !env.JEST_WORKER_ID && !argv.some((arg) => RUNS_NO_TEST.includes(arg));
  if (begins && shardIn(argv)) keepShardsApart();
  let run = newRun();
  try {
    if (begins) run = beginRun(directory, shardIn(argv));
  } catch (error) {
    console.warn(`Act Timeline could not clear the traces of earlier runs: ${(error as Error).message}`);
  }
  env[VARIABLE] = JSON.stringify(run);
  return run;
}
