/** The variable that names a JSON file with `Orders`. */
export const ORDERS = 'ACT_TIMELINE_ORDERS';
/** The built file. `NODE_OPTIONS` names it in each process that has loaded it. */
export const PRELOAD = 'preload.cjs';

/** What is to be different in one run of a test command. All paths are absolute. */
export interface Orders {
  /** The path of each edited copy, by that of its original. */
  copies: Record<string, string>;
  /** All tests of these files are to run, whatever the command selects. */
  files?: string[];
}

/** For `NODE_OPTIONS`. */
export const requiring = (path: string): string => `--require ${JSON.stringify(path)}`;
