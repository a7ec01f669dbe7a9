import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OUTPUT } from './layout';

/** A first try should leave nothing for git to show. */
export function createIgnored(directory: string): void {
  try {
    if (mkdirSync(directory, { recursive: true })) writeFileSync(join(directory, '.gitignore'), '*\n');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Error(`Could not create ${directory} (${code}). Set ${OUTPUT} to a folder that can be written.`);
  }
}
