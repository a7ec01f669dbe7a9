import { randomUUID } from 'node:crypto';
import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Resolves symbolic links, including a link to a file that does not exist yet. */
function targetOf(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return statSync(path, { throwIfNoEntry: false })
    ? realpathSync(path)
    : targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** Writes a file atomically, so that it is never partly written even if the process is killed. Keeps symbolic links. */
export function writeWhole(path: string, parts: string | Iterable<string>): void {
  const file = targetOf(path);
  mkdirSync(dirname(file), { recursive: true });
  const draft = join(dirname(file), `${randomUUID()}.tmp`);
  try {
    const descriptor = openSync(draft, 'w');
    try {
      for (const part of typeof parts === 'string' ? [parts] : parts) writeFileSync(descriptor, part);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
