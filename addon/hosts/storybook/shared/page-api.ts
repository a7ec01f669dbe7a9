import type { ResultOptions } from '../../../session/session';
import type { Trace } from '../../../trace/trace';

/** What the preview offers to a program that drives its page. Not public. */
export interface PageApi {
  /**
   * Returns the finished trace of this story's latest run, with its findings. Resolves once the settle window has
   * closed, whether the play function passed or threw. Resolves to `'disabled'` with `disable: true`, and to
   * `undefined` if the story has not begun.
   */
  result(storyId: string, options?: ResultOptions): Promise<Trace | 'disabled' | undefined>;
}

declare global {
  var __ACT_TIMELINE__: PageApi | undefined;
}
