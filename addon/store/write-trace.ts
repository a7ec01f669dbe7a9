import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_TRACE_BYTES } from '../trace/parse';
import type { Trace } from '../trace/trace';
import { fileStem, RETRIED, TRACES } from './layout';
import type { Run, StoredTrace, Visit } from './stored-trace';
import { writeWhole } from './write-whole';

/** Serializes a trace. If it exceeds the limit, we drop its snapshots, and then its events if that is not enough. */
export function serialize(trace: StoredTrace, limit = MAX_TRACE_BYTES): string {
  const reason = `The trace was larger than ${limit / 2 ** 20} MB, so its events were left out of the file.`;
  const unobserved = [...trace.unobserved, { reason, fix: 'Render less in this story.' }];
  for (const candidate of [trace, { ...trace, snapshots: undefined }]) {
    const json = JSON.stringify(candidate);
    // A character takes at most three bytes, so we can usually skip the slow exact count.
    if (3 * json.length < limit || Buffer.byteLength(json) < limit) return json;
  }
  return JSON.stringify({ ...trace, snapshots: undefined, events: [], pending: [], unobserved });
}

/** Writes `traces/<story id>.json` under `directory`, with any `variant` before the extension, and returns its path. */
export function writeTrace(
  directory: string,
  trace: Trace,
  run: Run,
  visit: Visit = {},
  variant = visit.browser,
): string {
  const stem = fileStem(trace.story.id) + (variant ? `.${variant}` : '');
  const file = join(directory, TRACES, `${stem}.json`);
  if (visit.attempt && existsSync(file)) {
    mkdirSync(join(directory, RETRIED), { recursive: true });
    renameSync(file, join(directory, RETRIED, `${stem}.attempt-${visit.attempt - 1}.json`));
  }
  // Renaming over an old file makes ext4 flush the new file to disk at once, which is slower than everything else here.
  rmSync(file, { force: true });
  // `run` comes first, so that the next run can tell from the first bytes which run wrote this file.
  writeWhole(file, [serialize({ run, visit, ...trace }), '\n']);
  return file;
}
