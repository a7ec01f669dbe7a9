// One line in a config gives no hook in the runner's main process. But its workers can all tell which process that is.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { relative } from 'node:path';
import { performance } from 'node:perf_hooks';
import { isMainThread } from 'node:worker_threads';
import { repositoryOf, slashed } from '../../store/folders';
import { shardIn } from '../../store/shards';
import type { Run } from '../../store/stored-trace';

/** Only Linux says this of another process. */
function readProcess(pid: number, file: string): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return undefined;
  }
}

/** The run of the test command that this process or thread works for. */
export function currentRun(runner: NonNullable<Run['runner']>, bail: number | undefined): Run {
  // Jest can run tests in its main process, and Vitest never does.
  const isChild = isMainThread && (runner === 'vitest' || /jest-worker/.test(process.argv[1] ?? ''));
  const pid = isChild ? process.ppid : process.pid;
  // A container gives each run the same id for its process, but not the same start.
  const start = readProcess(pid, 'stat')?.replace(/.*\) /s, '').split(' ')[19];
  const id = createHash('sha256').update(`${hostname()} ${pid} ${start}`).digest('hex').slice(0, 32);
  const shard = shardIn(process.argv) ?? shardIn(readProcess(pid, 'cmdline')?.split('\0') ?? []);
  const folder = slashed(relative(repositoryOf(process.cwd()), process.cwd()));
  // The config may have put a fake clock in place of `Date`.
  const startedAt = new Date(performance.timeOrigin + performance.now()).toISOString();
  return { id, startedAt, runner, shard, folder, bail: bail || undefined };
}
