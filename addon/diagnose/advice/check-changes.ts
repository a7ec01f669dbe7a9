// Suggests how to make a check wait for the work that it is about.
import { callChain } from '../../trace/code';
import type { Check, EventOf, TraceEvent, UpdateEvent } from '../../trace/events';
import { actionBefore } from '../analysis/action-checks';
import { describeWork } from '../analysis/cause-line';
import { namedWork, type Pending } from '../analysis/pending-at-check';
import type { TraceIndex } from '../analysis/trace-index';
import type { Change } from './change';
import { endsTooSoon, lastWaitsFor, takesTime } from './choose-wait';
import type { Wait } from './wait';
import { tookTime, withResultingUpdates } from './wait-changes';

/** `GET /user`, `the 30 ms timer of Room`. */
export function describePending(index: TraceIndex, { work }: Pending): string {
  const named = namedWork(index, work);
  if (named.kind === 'request') return describeWork(named).replace(/ \([^(]*\)$/, '');
  const owner = 'component' in named && named.component ? ` of ${named.component}` : '';
  if (named.kind === 'timer') return `the ${describeWork(named)}${owner}`;
  if (named.kind === 'task') return `the result of ${named.label}${owner.replace(' of ', ' in ')}`;
  if (named.kind === 'phase') return 'the async work of a function that the test has called';
  return `the async work after the ${describeWork(named)}`;
}

/** The ways to wait for the pending work before a check, best first. `on` is the step that makes the check. */
export function waitsBeforeCheck(
  index: TraceIndex,
  on: EventOf<'step'>,
  check: Check,
  pending: readonly Pending[],
): Change[] {
  const { trace, host } = index;
  const seen = pending.flatMap(({ updates }) => updates).sort((a, b) => a.id - b.id);
  const updates: UpdateEvent[] = seen.length > 0 ? withResultingUpdates(index, seen) : [];
  const canWait = !trace.fakeTimers || host.waitsAdvanceFakeTimers;
  const onScreen = canWait && updates.length > 0 ? lastWaitsFor(index, updates) : [];
  const isSlow = (work: TraceEvent): boolean => takesTime(work) && !(work.kind === 'request' && work.atOnce);
  const canFlush =
    host.reactWarns && !pending.some(({ work }) => isSlow(work)) && !updates.some((one) => tookTime(index, one));
  const others: Wait[] = [...(canFlush ? [{ type: 'flush' as const }] : []), { type: 'settled' }];
  const waits =
    onScreen.length > 0 && endsTooSoon(index, updates) ? [...others, ...onScreen] : [...onScreen, ...others];
  // A result may have been kept in a variable, so the wait has to come before whatever read it. If no step did that,
  // only the place right after the action is sure to be early enough.
  const { action } = actionBefore(index, check);
  const isUnplaced = check.of !== 'call' && check.query === undefined && on.type === 'assertion';
  const step = (isUnplaced ? action : index.get('step', check.query)) ?? on;
  const [source] = callChain(step);
  const call = step.calledFrom ? undefined : step.name;
  return waits.map((wait) => ({ type: 'add-wait', wait, where: step === action ? 'after' : 'before', source, call }));
}

/** For a wait whose callback cannot throw. */
export const assertInWait = ({ source, name, noMatcher }: EventOf<'step'>): Change => ({
  ...{ type: 'make-wait-throw', source, call: name },
  noMatcher,
});
