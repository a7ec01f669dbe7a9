import { createHash } from 'node:crypto';

export const OUTPUT_DIR = 'act-timeline';
export const TRACES = 'traces';
/** Holds a log for each Jest or Vitest test file, written line by line as the runner works through the file. */
export const FILES = 'files';
/** Holds the traces of attempts that a retry replaced. The report does not read them. */
export const RETRIED = 'retried';
/** Holds an empty marker file for each message that a run prints only once across all its workers. */
export const PRINTED = '.printed';
/** This file's modification time says when a Jest or Vitest run should next remove the traces of deleted test files. */
export const SWEPT = '.swept';
export const REPORT = 'report.html';

/** The variable that names the output folder, for the tests and for every command. */
export const OUTPUT = 'ACT_TIMELINE_OUTPUT_DIR';

export const outputDir = (): string => process.env[OUTPUT] || OUTPUT_DIR;

/** Splits the file name of a trace or a log into the test file's id prefix and the project's variant. */
export function partsOf(name: string): { prefix: string; variant?: string } | undefined {
  const [, prefix, variant] =
    /^([^.]+?--)[^.]*(?:\.(?!attempt-\d+\.json$)([^.]+))?(?:\.attempt-\d+)?\.jsonl?$/.exec(name) ?? [];
  return prefix ? { prefix, variant } : undefined;
}

export const logName = (prefix: string, variant?: string): string => `${prefix}${variant ? `.${variant}` : ''}.jsonl`;

/** Most file systems allow 255 bytes in a name. The rest is left for the hash, the variant and the extension. */
const MAX_NAME_BYTES = 180;

/**
 * Converts a story's id to a file name without an extension. If a file system or artifact store might reject the id or
 * confuse it with another, the name is shortened and given a hash.
 */
export function fileStem(storyId: string): string {
  const letters = [...storyId.normalize('NFC').toLowerCase()].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(letters.join('')) > MAX_NAME_BYTES) letters.pop();
  const safe = letters.join('').replace(/[^\p{L}\p{M}\p{N}-]/gu, '_');
  if (safe === storyId && !/^(|con|prn|aux|nul|com\d|lpt\d)$/.test(safe)) return safe;
  return `${safe}~${createHash('sha256').update(storyId, 'utf16le').digest('hex').slice(0, 12)}`;
}
