import { createHash } from 'node:crypto';

export const OUTPUT_DIR = 'act-timeline';
export const TRACES = 'traces';
/** Holds a log for each file of Jest or Vitest tests: what the runner did with it, line by line as that happened. */
export const FILES = 'files';
/** Holds the traces of attempts that a retry replaced. The report does not read them. */
export const RETRIED = 'retried';
/** Holds an empty file for each thing that a run says only once, whichever worker meets it first. */
export const PRINTED = '.printed';
/** Its modification time says when a Jest or Vitest run should next remove the traces of deleted test files. */
export const SWEPT = '.swept';
export const REPORT = 'report.html';

/** The variable that names the output folder, for the tests and for every command. */
export const OUTPUT = 'ACT_TIMELINE_OUTPUT_DIR';

export const outputDir = (): string => process.env[OUTPUT] || OUTPUT_DIR;

/** What the name of a test's trace or of a file's log says: the file, the test if there is one, and the project. */
export function partsOf(name: string): { prefix: string; variant?: string } | undefined {
  const [, prefix, variant] =
    /^([^.]+?--)[^.]*(?:\.(?!attempt-\d+\.json$)([^.]+))?(?:\.attempt-\d+)?\.jsonl?$/.exec(name) ?? [];
  return prefix ? { prefix, variant } : undefined;
}

export const logName = (prefix: string, variant?: string): string => `${prefix}${variant ? `.${variant}` : ''}.jsonl`;

/** Most file systems allow 255 bytes in a name. The rest is left for the hash, the variant and the extension. */
const MAX_NAME_BYTES = 180;

/**
 * A story's id as a file name without its extension. An id that some file system or artifact store would refuse,
 * or confuse with another, is cut down and given a hash.
 */
export function fileStem(storyId: string): string {
  const letters = [...storyId.normalize('NFC').toLowerCase()].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(letters.join('')) > MAX_NAME_BYTES) letters.pop();
  const safe = letters.join('').replace(/[^\p{L}\p{M}\p{N}-]/gu, '_');
  if (safe === storyId && !/^(|con|prn|aux|nul|com\d|lpt\d)$/.test(safe)) return safe;
  return `${safe}~${createHash('sha256').update(storyId, 'utf16le').digest('hex').slice(0, 12)}`;
}
