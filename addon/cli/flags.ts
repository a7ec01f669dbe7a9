// Reads the values of the options that several commands have.
import type { Shard } from '../store/hunt-file';

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
/** One day. Some limit is needed, since `setTimeout` fires at once for a delay of more than about 24 days. */
const MAX_DURATION_MS = 24 * 3_600_000;

export function refuse(flag: string, wanted: string, given: string): never {
  throw new Error(`--${flag} must be ${wanted}, not "${given}".`);
}

export function readInteger(flag: string, text: string, least: number): number {
  return /^\d{1,15}$/.test(text) && Number(text) >= least
    ? Number(text)
    : refuse(flag, `a whole number of at least ${least}`, text);
}

export function readTime(flag: string, text: string): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?)(ms|s|m|h)?$/.exec(text) ?? [];
  const ms = Number(amount) * UNITS[unit]!;
  return ms > 0 && ms <= MAX_DURATION_MS ? ms : refuse(flag, 'a time such as 90s or 10m, of at most 24h', text);
}

export function readShard(text: string): Shard {
  const [, index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : refuse('shard', 'I/N with I from 1 to N, such as 2/4', text);
}

/** Takes whatever is in the address bar of an open Storybook. */
export function readUrl(text: string | undefined): string {
  if (text === undefined)
    throw new Error('--url is missing. Give the address of a running Storybook, or a test command after --.');
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) refuse('url', 'an address such as http://localhost:6006', text);
  if (url.username || url.password)
    throw new Error('--url must not contain a user name or password, because it is copied into hunt.json.');
  return url.origin + url.pathname.replace(/\/(?:(?:index|iframe)\.html)?$|$/, '/');
}
