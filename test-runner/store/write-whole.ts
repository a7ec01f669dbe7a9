import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes a file so that a reader, or a killed process, finds the old one or the new one and never a part. */
export function writeWhole(file: string, parts: string | Iterable<string>): void {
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
