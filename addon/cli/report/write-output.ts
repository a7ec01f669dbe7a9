import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { reasonOf } from '../../store/find-results';

/** Writes in place, not by renaming, because the path may be `$GITHUB_STEP_SUMMARY`, a link or `/dev/stdout`. */
export function writeOutput(file: string, parts: Iterable<string>): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    const descriptor = openSync(file, 'w');
    try {
      for (const part of parts) writeFileSync(descriptor, part);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot write ${file}: ${code === 'EISDIR' ? reasonOf(error) : message}.`);
  }
}
