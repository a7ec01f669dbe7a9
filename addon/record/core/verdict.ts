import type { Verdict } from '../../trace/verdict';
import { actFlag } from './act-flag';
import type { Context } from './context';
import type { Recording } from './recording';

/** If we cannot see Testing Library's calls, its waits produce no steps, but they still turn the act flag off. */
export const isWaiting = (run: Recording): boolean =>
  run.waits.length > 0 || (actFlag() === false && run.restingFlag !== false);

/** The verdict on an update that is scheduled now. */
export function verdictOf(run: Recording, context: Context, insideAct: boolean): Verdict {
  if (insideAct) return 'act';
  if (run.verdict) return run.verdict();
  if (run.play === 'not-started' || run.closed || run.paused > 0 || context.byUser) return 'free';
  if (run.play === 'over') return 'late';
  return isWaiting(run) ? 'awaited' : 'unguarded';
}
