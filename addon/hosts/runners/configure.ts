import type { ActTimelineParameters } from '../../diagnose/parameters';

declare global {
  /** Receives the argument of `configure`. Until the setup file has loaded, this is a queue of those arguments. */
  var __ACT_TIMELINE_CONFIGURE__: ((parameters: unknown) => void) | unknown[] | undefined;
}

/**
 * Sets `parameters.actTimeline` for Jest and Vitest. In a setup file it applies to the whole suite. At the top of a
 * file or in a `describe` it applies to those tests, and inside a test it applies to that test.
 */
export function configure(parameters: ActTimelineParameters): void {
  if (globalThis.__ACT_TIMELINE_RECORDER__ && !globalThis.__ACT_TIMELINE_CONFIGURE__)
    throw new Error('configure() is for Jest and Vitest tests. In a story, set parameters.actTimeline.');
  const host = (globalThis.__ACT_TIMELINE_CONFIGURE__ ??= []);
  if (Array.isArray(host)) host.push(parameters);
  else host(parameters);
}
