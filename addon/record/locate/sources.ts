import type { Frame } from './frames';

/** A place in the source. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** Absent for the project's own code. */
  package?: string;
  /** The file's text, where it can be had. */
  lines(): readonly string[];
}

export const OWN_PACKAGE = 'storybook-addon-act-timeline';

/** How a host maps stack frames to the source. */
export interface Sources {
  /** Whether a script holds none of the project's code. */
  isLibrary(url: string): boolean | Promise<boolean>;
  packageAt(frame: Frame): Promise<string | undefined>;
  /** Absent when that is unknown, or a bundler wrote the line. */
  placeOf(frame: Frame): Promise<Place | undefined>;
  /** The text of a file of the project's in which a place has been found, or whose script was read. */
  textOf(file: string): string | undefined;
  /** Lets `textOf` know the project's files in a script, without a place in it having been asked for. */
  readScript?(url: string): Promise<void>;
  /** The files in which it has given a line that it knows may be wrong. */
  readonly untrusted?: ReadonlySet<string>;
}
