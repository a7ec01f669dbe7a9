import * as annotations from './preview';

export type { ActTimelineParameters } from './diagnose/parameters';
export type { TraceEvent, RequestEvent, UpdateEvent } from './trace/events';
export type { Finding } from './trace/finding';
export type { Trace } from './trace/trace';
export type { Verdict } from './trace/verdict';

/** For CSF factories: `definePreview({ addons: [actTimeline()] })`. */
export default function actTimeline(): typeof annotations {
  return { ...annotations };
}
