import { createHash } from 'node:crypto';

export const OUTPUT_DIR = 'act-timeline';
export const TRACES = 'traces';
/** Holds the traces of attempts that a retry replaced. The report does not read them. */
export const RETRIED = 'retried';
/** Holds an empty file for each thing that a run says only once, whichever worker meets it first. */
export const PRINTED = '.printed';
/** Its time of change is when a Jest or Vitest run next looks for the traces of files that have gone. */
export const SWEPT = '.swept';
export const REPORT = 'report.html';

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
