import type { Source } from '../../trace/events';
import type { Frame } from './frames';

/** A source location. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** Absent for the project's own code. */
  package?: string;
  /** The file's lines, if they are available. */
  lines(): readonly string[];
}

export const OWN_PACKAGE = 'storybook-addon-act-timeline';

/** How a host maps stack frames to the source. */
export interface Sources {
  /** Whether a script holds none of the project's code. */
  isLibrary(url: string): boolean | Promise<boolean>;
  packageAt(frame: Frame): Promise<string | undefined>;
  /** Returns undefined if the location is unknown, or if a bundler generated the line. */
  placeOf(frame: Frame): Promise<Place | undefined>;
  /** The text of a project file. It is available after `placeOf` or `readScript` has seen the file. */
  textOf(file: string): string | undefined;
  /** Makes the project files in a script available to `textOf`, without looking up a location. */
  readScript?(url: string): Promise<void>;
  /** The files for which `placeOf` has returned a line that may be wrong. */
  readonly untrusted?: ReadonlySet<string>;
}

export const sourceOf = (place: Place | undefined): Source | undefined =>
  place && { file: place.file, line: place.line };
