import type { ActTimelineParameters } from '../../diagnose/parameters';

declare global {
  /** Takes `configure`'s argument. Until the setup file has loaded, it is a list of those that wait for it. */
  var __ACT_TIMELINE_CONFIGURE__: ((parameters: unknown) => void) | unknown[] | undefined;
}

/**
 * `parameters.actTimeline`, for Jest and Vitest. In a setup file it holds for the suite, at the top of a file or in a
 * `describe` for those tests, and in a test for that test.
 */
export function configure(parameters: ActTimelineParameters): void {
  if (globalThis.__ACT_TIMELINE_RECORDER__ && !globalThis.__ACT_TIMELINE_CONFIGURE__)
    throw new Error('configure() is for Jest and Vitest tests. In a story, set parameters.actTimeline.');
  const host = (globalThis.__ACT_TIMELINE_CONFIGURE__ ??= []);
  if (Array.isArray(host)) host.push(parameters);
  else host(parameters);
}
