// Suggests changes for an update that React warns about.
import type { EventOf, Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { nearestCause } from '../analysis/chains';
import { queryMatcher } from '../analysis/query-matcher';
import { loopTimers } from '../analysis/repetition';
import { startedBy } from '../analysis/started-by';
import { advancing, playEndId, sleepAround } from '../analysis/test-moments';
import { firstPast } from '../analysis/time-ranges';
import { groupBy, perTrace, type TraceIndex } from '../analysis/trace-index';
import { triggers } from '../analysis/triggers';
import type { Change, Changes } from './change';
import { endsTooSoon, lastWaitFor, takesTime } from './choose-wait';
import type { Wait } from './wait';

type Step = EventOf<'step'>;
type Maybe = Change | false | undefined;

const SETTLED: Wait = { type: 'settled' };
const FLUSH: Wait = { type: 'flush' };

const given = (changes: Maybe[]): Change[] => changes.filter((change) => typeof change === 'object');

/** The line in the test itself, even if a helper made the call. */
export const inTest = (event: { source?: Source; calledFrom?: Source } | undefined): Source | undefined =>
  event?.calledFrom ?? event?.source;

export const isAction = (event: TraceEvent): event is Step =>
  event.kind === 'step' && /^(render|user-event|fire-event|timers)$/.test(event.type);

const actions = perTrace((index) => nearestCause(index, isAction));
const actionBehind = (index: TraceIndex, update: UpdateEvent): Step | undefined =>
  index.get('step', actions(index)(update)?.id);

const slowCauses = perTrace((index) => nearestCause(index, takesTime));
const effects = perTrace((index) => groupBy(index.trace.events, index.causeOf));
const locatedSteps = perTrace((index) => index.of('step').filter(({ source }) => source));

/** These updates, and all the later updates that they caused. */
function withResultingUpdates(index: TraceIndex, updates: readonly UpdateEvent[]): UpdateEvent[] {
  const reached = new Set<TraceEvent>(updates);
  for (const event of reached) {
    // We skip a polling loop that they start, because it never ends and a test cannot wait for it.
    for (const effect of effects(index).get(event) ?? [])
      if (effect.kind !== 'step' && !loopTimers(index).has(effect)) reached.add(effect);
  }
  return [...reached]
    .filter((event) => event.kind === 'update')
    .filter(({ type }) => type !== 'root')
    .sort((a, b) => a.id - b.id);
}

function waitsFor(index: TraceIndex, updates: UpdateEvent[]): Change[] {
  const { trace, host } = index;
  const mainUpdate = updates[0]!;
  const all = withResultingUpdates(index, updates);
  const action = actionBehind(index, mainUpdate);
  const steps = locatedSteps(index);
  const placeOf = (limit: number): number => firstPast(steps, ({ id }) => id > limit);
  const reached = placeOf(Math.min(mainUpdate.id, playEndId(index)));
  const sinceAction = action ? steps.slice(placeOf(action.id), reached) : [];
  const hidden = all.flatMap(({ commit }) => index.get('commit', commit)?.hidden ?? []);
  // Whether the step looks for something that the update removes, or checks that something is absent.
  const seesEarlierState = (step: Step): boolean =>
    /^(query|not\.)/.test(step.name) || hidden.some((one) => queryMatcher(step)?.(one));

  function afterAction(wait: Wait): Change {
    const isSync = !host.bringsTestingLibrary && /^(render|fire-event)$/.test(action!.type) && !action!.calledFrom;
    return { type: 'add-wait', wait, where: 'after', source: inTest(action), call: action!.name, isSync };
  }
  // If the test was cleaned up before React rendered an update, any check since the action may depend on its absence.
  const isUnrendered = all.some(({ commit, unchanged }) => commit === undefined && !unchanged);
  const mayBreak = sinceAction.some(
    (step) => seesEarlierState(step) || (isUnrendered && /^(query|assertion)$/.test(step.type)),
  );
  const early = action && !mayBreak ? afterAction : undefined;
  const where = mainUpdate.verdict === 'late' ? 'end' : 'after';
  const late = (wait: Wait): Change => ({ type: 'add-wait', wait, where, source: inTest(steps[reached - 1]) });
  const around: Maybe = !host.bringsTestingLibrary &&
    action &&
    action.type !== 'user-event' && { type: 'wrap-in-act', isAsync: true, source: inTest(action) };

  // Changing the test's next query to `findBy` makes it wait for the pending promises.
  const next = early && sinceAction[0];
  const canWait = !trace.fakeTimers || host.waitsAdvanceFakeTimers;
  const found: Maybe = canWait &&
    next?.type === 'query' &&
    next.name.startsWith('get') &&
    !next.calledFrom && { type: 'use-find-by', source: next.source, call: next.name, label: next.label };

  // Under Jest and Vitest, an empty `act` is the usual way to flush promises. In a story it would be a finding.
  const [first, ...rest] = given(
    host.reactWarns && !slowCauses(index)(mainUpdate)
      ? [found, (early ?? late)(FLUSH), around, late(FLUSH), late(SETTLED)]
      : [early?.(SETTLED), late(SETTLED), early?.(FLUSH), around],
  );
  const shown = canWait ? lastWaitFor(index, all) : undefined;
  if (!shown) return [first!, ...rest];
  const best = endsTooSoon(index, all) ? [first!, (early ?? late)(shown)] : [(early ?? late)(shown), first!];
  return [...best, late(shown), ...rest];
}

/** The test's own call that made this update synchronously, if there is one. */
function callBehind(
  index: TraceIndex,
  update: UpdateEvent,
): { source: Source | undefined; isAsync?: boolean; label?: string } | undefined {
  const move = advancing(index, update);
  if (move) return { source: move.source, isAsync: move.name.endsWith('Async'), label: move.label };
  const trigger = triggers(index)(update);
  // happy-dom's `focus()` dispatches its events as any script would.
  for (let input = trigger; input?.kind === 'input'; input = index.causeOf(input))
    if (input.source) return { source: input.source };
  const isCalled = trigger?.kind === 'phase' || (trigger?.kind === 'timer' && trigger.sleep);
  return isCalled ? { source: inTest(update) } : undefined;
}

function forOneCause(index: TraceIndex, updates: UpdateEvent[]): Maybe[] {
  const mainUpdate = updates[0]!;
  const waits = waitsFor(index, updates);
  if (mainUpdate.verdict === 'late') return waits;
  const poll = index.get('step', mainUpdate.wait);
  if (poll?.unknownToReact)
    return [{ type: 'use-testing-library-wait', source: poll.source, call: poll.name }, ...waits];
  const call = callBehind(index, mainUpdate);
  if (call) {
    const { source, label } = call;
    // In a story, `act` is always awaited.
    const mayBeSync = !index.host.bringsTestingLibrary && !call.isAsync;
    const wrap = (isAsync: boolean): Change => ({ type: 'wrap-in-act', isAsync, source, label });
    return [mayBeSync && wrap(false), wrap(true), ...waits];
  }
  const sleep = sleepAround(index, mainUpdate);
  if (sleep) {
    const { source } = sleep;
    const wait = lastWaitFor(index, withResultingUpdates(index, updates));
    return [wait && { type: 'replace-sleep', wait, source }, { type: 'wrap-sleep-in-act', source }, ...waits];
  }
  const started = startedBy(index, mainUpdate);
  const around: Maybe = started?.byPlay && { type: 'wrap-in-act', isAsync: true, source: started.source };
  return [waits[0], around, ...waits.slice(1)];
}

/** One finding can cover several lines of a test, and each line needs its own change. */
export function changesForUpdates(index: TraceIndex, events: readonly TraceEvent[]): Changes {
  const updates = events.filter((event) => event.kind === 'update').sort((a, b) => a.id - b.id);
  const lineOf = (update: UpdateEvent): string => {
    const poll = index.get('step', update.wait);
    const source = poll?.unknownToReact
      ? poll.source
      : (callBehind(index, update)?.source ?? inTest(actionBehind(index, update)));
    return `${source?.file}:${source?.line}`;
  };
  return [...groupBy(updates, lineOf).values()].map((same) => given(forOneCause(index, same)));
}
