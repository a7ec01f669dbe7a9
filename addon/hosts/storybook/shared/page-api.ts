import type { ResultOptions } from '../../../session/session';
import type { Trace } from '../../../trace/trace';

/** What the preview offers to a program that drives its page. Not public. */
export interface PageApi {
  /**
   * The finished trace of the latest run of this story, findings included. Resolves once its settle window has
   * closed, whether play passed or threw; to `'disabled'` under `disable: true`; to `undefined` if it has not begun.
   */
  result(storyId: string, options?: ResultOptions): Promise<Trace | 'disabled' | undefined>;
}

declare global {
  var __ACT_TIMELINE__: PageApi | undefined;
}
