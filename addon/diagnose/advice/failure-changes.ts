// Suggests changes for a run in which an assertion or an action came too early.
import type { EventOf } from '../../trace/events';
import { eventsOf } from '../../trace/queries';
import { findStep, nameStep } from '../../trace/schedule-names';
import type { Trace } from '../../trace/trace';
import { indexTrace } from '../analysis/trace-index';
import type { Change } from './change';
import { lastWaitFor } from './choose-wait';
import { inTest, isAction } from './update-changes';

type Step = EventOf<'step'>;

/** The updates outside `act` that happened before this step. */
const seenBy = (trace: Trace, step: { id: number }): EventOf<'update'>[] =>
  eventsOf(trace, 'update').filter(({ id, verdict }) => id < step.id && verdict !== 'act');

/** Finds the first action that ran before the screen had what it had in the passing run, and adds a wait before it. */
function waitBeforeAction(failing: Trace, passing: Trace, failed: Step): Change | undefined {
  for (const action of eventsOf(failing, 'step')) {
    if (action.id >= failed.id || (action.type !== 'user-event' && action.type !== 'fire-event')) continue;
    const usual = findStep(passing, nameStep(failing, action));
    // If an action is the first step that awaits, the updates that it needs arrive while it runs.
    const next = usual && (eventsOf(passing, 'input').find(({ cause }) => cause === usual.id) ?? usual);
    const missed = next ? seenBy(passing, next).slice(seenBy(failing, action).length) : [];
    const wait = lastWaitFor(indexTrace(passing), missed);
    if (wait) return { type: 'add-wait', wait, where: 'before', source: inTest(action) };
  }
  return undefined;
}

/** Returns the best change first. `passing` is a run of the same test in which nothing came too early. */
export function changesForFailure(failing: Trace, passing?: Trace): Change[] {
  const failed = eventsOf(failing, 'step').findLast(({ error }) => error !== undefined);
  if (!failed) return [];
  const { source, name: call, label } = failed;
  const isGet = failed.type === 'query' && call.startsWith('get');
  const type = isGet ? 'use-find-by' : failed.type === 'assertion' ? 'wrap-in-wait-for' : undefined;
  const previous = failing.events.findLast(
    (event) => event.id < failed.id && (isAction(event) || (event.kind === 'timer' && event.sleep)),
  );
  const sleep = previous?.kind === 'timer' ? previous.source : undefined;
  const changes: (Change | undefined)[] = [
    passing && waitBeforeAction(failing, passing, failed),
    type && sleep && { type, source, call, label, sleep },
    type && { type, source, call, label },
  ];
  return changes.filter((change) => change !== undefined);
}
