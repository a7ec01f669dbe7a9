import type { Verdict } from '../trace/verdict';
import { actFlag } from './act-flag';
import type { Recording } from './recording';
import type { Scope } from './scope';

/** A Testing Library that Storybook does not instrument gives no steps, but it does switch the act flag off. */
export const isWaiting = (run: Recording): boolean =>
  run.waits.length > 0 || (actFlag() === false && run.restingFlag !== false);

/** Judges an update at the moment that it is scheduled. */
export function judge(run: Recording, scope: Scope, insideAct: boolean): Verdict {
  if (insideAct) return 'act';
  if (run.play === 'not-started' || run.closed || run.paused > 0 || scope.person) return 'free';
  if (run.play === 'over') return 'late';
  return isWaiting(run) ? 'awaited' : 'unguarded';
}
