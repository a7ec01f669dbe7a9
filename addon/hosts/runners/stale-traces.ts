// A test command may run only a few files at a time, so it cannot start by clearing the folder. A file's traces and log
// stay until the file runs again, is edited or is deleted.
import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import { FILES, partsOf, RETRIED, SWEPT, TRACES } from '../../store/layout';
import { headOf } from '../../store/trace-head';

/** Checking every file's traces may use at most 1/SWEEP_SHARE of a run's time. */
const SWEEP_SHARE = 200;

interface Stored {
  path: string;
  prefix: string;
  variant?: string;
}

const changedAt = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

const storedIn = (directory: string, prefix = ''): Stored[] =>
  [TRACES, RETRIED, FILES]
    .map((name) => join(directory, name))
    .flatMap((folder) =>
      (changedAt(folder) ? readdirSync(folder) : []).flatMap((name) => {
        const parts = name.startsWith(prefix) && partsOf(name);
        return parts ? { path: join(folder, name), ...parts } : [];
      }),
    );

/** From time to time, removes what earlier runs stored for test files that have since been edited or deleted. */
export function removeOutdated(directory: string, runId: string): void {
  const began = performance.now();
  const marker = join(directory, SWEPT);
  const now = performance.timeOrigin + began;
  if (now < (changedAt(marker) ?? 0)) return;
  const heads = new Map<string, ReturnType<typeof headOf>>();
  const stored = storedIn(directory);
  for (const { path, prefix, variant } of stored) {
    const group = `${prefix} ${variant}`;
    if (!heads.has(group)) heads.set(group, headOf(path));
    const { run, file } = heads.get(group)!;
    if (file === undefined) continue;
    const edited = changedAt(resolve(directory, file));
    // A runner itself edits a test file, to write an inline snapshot.
    if (edited !== undefined && run?.id === runId) continue;
    if ((changedAt(path) ?? Infinity) < (edited ?? Infinity)) rmSync(path, { force: true });
  }
  // Write no marker if the folder has only the logs of running files, because the folder may still be removed.
  if (stored.every(({ path }) => path.endsWith('.jsonl'))) return;
  const next = (now + (performance.now() - began) * SWEEP_SHARE) / 1000;
  writeFileSync(marker, '');
  utimesSync(marker, next, next);
}

/**
 * Removes what is stored for a test file, except its new `log` and the results of the config's other projects. `file`
 * is relative to the directory.
 */
export function removeEarlier(directory: string, file: string, log: Stored): void {
  for (const { path, variant } of storedIn(directory, log.prefix)) {
    const isReplaced = variant === log.variant || (!(variant && log.variant) && headOf(path).file === file);
    if (isReplaced && path !== log.path) rmSync(path, { force: true });
  }
}
