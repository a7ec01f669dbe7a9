// A test command may run any few of the files, again and again, so it cannot begin by clearing the folder.
// A test's trace stays until the test runs again, or its file changes or goes.
import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import { RETRIED, SWEPT, TRACES } from '../store/layout';
import { headOf } from '../store/trace-head';

/** Looking at every file's traces may take one part in so many of a run's time. */
const SWEEP_SHARE = 200;

const changedAt = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

/** The trace files by what their names begin with, which for a test stands for its file. */
function tracesIn(directory: string): Map<string, { path: string; id: string }[]> {
  const groups = new Map<string, { path: string; id: string }[]>();
  for (const folder of [TRACES, RETRIED].map((name) => join(directory, name))) {
    for (const name of changedAt(folder) ? readdirSync(folder) : []) {
      const [, id, prefix] = /^((.+?--)[^.]*).*\.json$/.exec(name) ?? [];
      if (!id || !prefix) continue;
      if (!groups.has(prefix)) groups.set(prefix, []);
      groups.get(prefix)!.push({ path: join(folder, name), id });
    }
  }
  return groups;
}

function removeOlder(traces: { path: string }[], testFile: string): void {
  const edited = changedAt(testFile) ?? Infinity;
  for (const { path } of traces) if ((changedAt(path) ?? Infinity) < edited) rmSync(path, { force: true });
}

/** Removes the traces that are older than their test file: those of this one, and from time to time of all. */
export function removeOutdated(directory: string, prefix: string, testFile: string): void {
  const began = performance.now();
  const groups = tracesIn(directory);
  removeOlder(groups.get(prefix) ?? [], testFile);
  const marker = join(directory, SWEPT);
  const now = performance.timeOrigin + began;
  if (groups.size === 0 || now < (changedAt(marker) ?? 0)) return;
  for (const traces of groups.values()) {
    const file = headOf(traces[0]!.path).file;
    if (file !== undefined) removeOlder(traces, resolve(directory, file));
  }
  const next = (now + (performance.now() - began) * SWEEP_SHARE) / 1000;
  writeFileSync(marker, '');
  utimesSync(marker, next, next);
}

/** Removes the traces of a file's tests, but for these. */
export function removeOthers(directory: string, prefix: string, ids: ReadonlySet<string>): void {
  for (const { path, id } of tracesIn(directory).get(prefix) ?? []) if (!ids.has(id)) rmSync(path, { force: true });
}
