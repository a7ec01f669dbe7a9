import { printable } from '../../diagnose/format';
import { trimErrorMessage } from '../../trace/error-message';

/** The start of an error's message, as lines that are safe for a terminal. */
export const errorLines = (error: string, limit: number): string[] =>
  trimErrorMessage(error.trim())
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '')
    .slice(0, limit)
    .map(printable);
