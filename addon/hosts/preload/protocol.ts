/** The environment variable that holds the path of a JSON file with `RunOverrides`. */
export const ORDERS = 'ACT_TIMELINE_ORDERS';
/** Set by `act-timeline run`. The tests then leave all printing to that command. */
export const RUN = 'ACT_TIMELINE_RUN';
/**
 * The path of a file that the preload creates once it has put the setup file into a runner's project. The file is empty
 * if every such project had the setup line already.
 */
export const ADDED = 'ACT_TIMELINE_ADDED';
/** The folder of the Vitest package that is running, which the added setup file cannot resolve by itself. */
export const VITEST_FOLDER = 'ACT_TIMELINE_VITEST';
/** Set if Vitest's config has `onConsoleLog`. A warning that is held back is then sent to it behind this text. */
export const HELD_BACK = 'ACT_TIMELINE_HELD_BACK';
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
