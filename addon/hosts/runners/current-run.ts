// A setup file gives us no hook in the runner's main process, so the workers identify a run by that process.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { relative } from 'node:path';
import { performance } from 'node:perf_hooks';
import { isMainThread } from 'node:worker_threads';
import { repositoryOf, slashed } from '../../store/folders';
import { shardIn } from '../../store/shards';
import type { Run } from '../../store/stored-trace';

/** Only Linux provides this information about another process. */
function readProcess(pid: number, file: string): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return undefined;
  }
}

/** Identifies the run of the test command that this process or thread belongs to. */
export function currentRun(runner: NonNullable<Run['runner']>, bail: number | undefined): Run {
  // Jest can run tests in its main process, and Vitest never does.
  const isChild = isMainThread && (runner === 'vitest' || /jest-worker/.test(process.argv[1] ?? ''));
  const pid = isChild ? process.ppid : process.pid;
  // In a container every run can have the same process id, so we also use the process's start time.
  const start = readProcess(pid, 'stat')?.replace(/.*\) /s, '').split(' ')[19];
  const id = createHash('sha256').update(`${hostname()} ${pid} ${start}`).digest('hex').slice(0, 32);
  const shard = shardIn(process.argv) ?? shardIn(readProcess(pid, 'cmdline')?.split('\0') ?? []);
  const folder = slashed(relative(repositoryOf(process.cwd()), process.cwd()));
  // The config may have replaced `Date` with a fake clock.
  const startedAt = new Date(performance.timeOrigin + performance.now()).toISOString();
  return { id, startedAt, runner, shard, folder, bail: bail || undefined };
}
