import type { ResultOptions } from '../../../session/session';
import type { Conclusion } from '../headless/conclude';

/** How a story's test ended in the browser. */
export interface Outcome {
  /** JSON, which crosses to Node much faster than an object does. */
  trace: string;
  attempt: number;
  failure?: string;
}

/** What a file's tests need to know of the addon's options. */
export interface FileOptions extends Pick<ResultOptions, 'snapshots'> {
  /** The stories that the baseline has entries for. */
  inBaseline: string[];
}

/** What the browser can ask of Vitest's process. */
export interface Commands {
  /** Called before each story file. */
  actTimelineBegin(): Promise<FileOptions>;
  actTimelineConclude(outcome: Outcome): Promise<Conclusion>;
}
