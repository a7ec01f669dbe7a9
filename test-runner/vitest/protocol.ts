import type { ResultOptions } from '../../addon/session/session';
import type { Conclusion } from '../hooks/conclude';

/** How a story's test ended in the browser. */
export interface Outcome {
  /** JSON, which crosses to Node much faster than an object does. */
  trace: string;
  attempt: number;
  failure?: string;
}

/** What the browser can ask of Vitest's process. */
export interface Commands {
  /** Before each file of stories. */
  actTimelineBegin(): Promise<Pick<ResultOptions, 'snapshots'>>;
  actTimelineConclude(outcome: Outcome): Promise<Conclusion>;
}
