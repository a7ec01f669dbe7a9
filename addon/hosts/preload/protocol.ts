/** The environment variable that holds the path of a JSON file with `RunOverrides`. */
export const ORDERS = 'ACT_TIMELINE_ORDERS';
/** The name of the built file. It appears in `NODE_OPTIONS` in each process that has loaded it. */
export const PRELOAD = 'preload.cjs';

/** What to change in one run of a test command. All paths are absolute. */
export interface RunOverrides {
  /** Maps the path of each original file to the path of its edited copy. */
  copies: Record<string, string>;
  /** Run only these files, whichever files the command selects. */
  files?: string[];
  /** Run all tests in those files, whichever names or projects the command selects. */
  allTests?: boolean;
}

/** Returns the `NODE_OPTIONS` flag that preloads this file. */
export const requiring = (path: string): string => `--require ${JSON.stringify(path)}`;
