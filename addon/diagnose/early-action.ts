import type { EventOf } from '../trace/events';
import { eventsOf } from '../trace/queries';
import { findStep, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import type { Advice } from './advice';
import { indexTrace } from './trace-index';
import { lastWaitFor } from './wait-fix';

type Step = EventOf<'step'>;

/** The updates that a step was the first to see, or to act upon. */
const seenBy = (trace: Trace, step: { id: number }): EventOf<'update'>[] =>
  eventsOf(trace, 'update').filter(({ id, verdict }) => id < step.id && verdict !== 'act');

/** The first action of a failing run that came before what the passing run had on screen by then, and the wait for that. */
export function earlyAction(failing: Trace, passing: Trace, failed: Step): { action: Step; wait: Advice } | undefined {
  for (const action of eventsOf(failing, 'step')) {
    if (action.id >= failed.id || (action.type !== 'user-event' && action.type !== 'fire-event')) continue;
    const usual = findStep(passing, nameStep(failing, action));
    // Where an action is the first step that awaits, what it needs comes while it runs.
    const next = usual && (eventsOf(passing, 'input').find(({ cause }) => cause === usual.id) ?? usual);
    const missed = next ? seenBy(passing, next).slice(seenBy(failing, action).length) : [];
    const wait = lastWaitFor(indexTrace(passing), missed);
    if (wait) return { action, wait };
  }
  return undefined;
}
