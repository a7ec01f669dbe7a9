import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { numberLines, type Lines, type LinesOf } from '../trace/code';
import { decode } from '../trace/decode';

/** Only source files are read, since a trace from elsewhere can name any file and must not get `.env` into a report. */
const SCRIPT = /\.(?:[cm]?[jt]sx?|mdx)$/i;
/** A trace can name a bundle, which is not worth reading into memory for a few lines of code. */
const MAX_BYTES = 5_000_000;

function read(path: string): Lines | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_BYTES ? numberLines(decode(readFileSync(path))) : undefined;
  } catch {
    return undefined;
  }
}

/** The lines of a project's source files as they are on disk. Each is read once. */
export function projectLines(project: string): LinesOf {
  const files = new Map<string, Lines | undefined>();
  return (file) => {
    if (!files.has(file)) files.set(file, SCRIPT.test(file) ? read(resolve(project, file)) : undefined);
    return files.get(file);
  };
}
