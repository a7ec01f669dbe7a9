// The edits for an update that React warns of.
import type { Advice } from '../diagnose/advice';
import { queryMatcher } from '../diagnose/query-matcher';
import { setOffBy } from '../diagnose/set-off-by';
import { advancing, playEndId, sleepAround } from '../diagnose/test-moments';
import { groupBy, type TraceIndex } from '../diagnose/trace-index';
import { triggers } from '../diagnose/triggers';
import { lastWaitFor, SETTLED } from '../diagnose/wait-fix';
import type { EventOf, Source, TraceEvent, UpdateEvent } from '../trace/events';
import { causeChain } from '../trace/queries';
import { intoAct } from './acts';
import { merged, type Repair } from './edits';
import type { FindPlace } from './place';
import { addWait, EMPTY_ACT, replaceSleep, sleepIntoAct, toFindBy, toTestingLibraryWait, withoutAwait } from './waits';

type Step = EventOf<'step'>;
type Maybe = Repair | undefined;

/** The line of the test itself, where a helper made the call. */
export const inTest = (event: { source?: Source; calledFrom?: Source } | undefined): Source | undefined =>
  event?.calledFrom ?? event?.source;

export const isAction = (event: TraceEvent): event is Step =>
  event.kind === 'step' && /^(render|user-event|fire-event|timers)$/.test(event.type);

const actionBehind = ({ trace }: TraceIndex, update: UpdateEvent): Step | undefined =>
  causeChain(trace, update)
    .filter(isAction)
    .sort((a, b) => b.id - a.id)[0];

/** These updates, and all that React and the application went on to do because of them. */
function withFollowers(index: TraceIndex, updates: readonly TraceEvent[]): UpdateEvent[] {
  const ids = new Set<number | undefined>(updates.map(({ id }) => id));
  for (const event of index.trace.events) if (ids.has(event.cause) && event.kind !== 'step') ids.add(event.id);
  return index.of('update').filter(({ id, type }) => ids.has(id) && type !== 'root');
}

/** An empty `act` lets promises through, and nothing that takes time. */
const takesTime = (event: TraceEvent): boolean =>
  event.kind === 'timer' || event.kind === 'request' || (event.kind === 'task' && event.type !== 'mock');

function waitsFor(index: TraceIndex, place: FindPlace, updates: UpdateEvent[]): Maybe[] {
  const { trace } = index;
  const lead = updates[0]!;
  const all = withFollowers(index, updates);
  const closing = playEndId(index);
  const before = index.of('step').filter(({ id, source }) => id < Math.min(lead.id, closing) && source);
  const action = actionBehind(index, lead);
  const hidden = all.flatMap(({ commit }) => index.get('commit', commit)?.hidden ?? []);
  // The test looks at what the update takes away, or for what is not there yet.
  const seesEarlierState = (step: Step): boolean =>
    step.id > action!.id && (/^(query|not\.)/.test(step.name) || hidden.some((one) => queryMatcher(step)?.(one)));

  function afterAction(wait: Advice): Maybe {
    const at = place(inTest(action), action!.name);
    // Awaiting what returns no promise only lets the update through.
    const isSync = trace.runner && /^(render|fire-event)$/.test(action!.type) && !action!.calledFrom;
    return addWait(isSync ? withoutAwait(at) : at, 'after', wait);
  }
  const early = action && !before.some(seesEarlierState) ? afterAction : undefined;
  const late = (wait: Advice): Maybe =>
    addWait(place(inTest(before.at(-1))), lead.verdict === 'late' ? 'end' : 'after', wait);
  const around = trace.runner && action?.type !== 'user-event' ? intoAct(place(inTest(action)), true) : undefined;

  // As a `findBy`, the test's own next query waits through the promises that are pending.
  const next = early && before.find(({ id }) => id > action!.id);
  // Testing Library moves only Jest's fake clock while it waits.
  const canWait = !(trace.fakeTimers && trace.runner === 'vitest');
  const found =
    canWait && next?.type === 'query' && !next.calledFrom ? toFindBy(place(next.source, next.name)) : undefined;

  const shown = canWait ? lastWaitFor(index, all) : undefined;
  const blind =
    trace.runner && !causeChain(trace, lead).some(takesTime)
      ? [found, (early ?? late)(EMPTY_ACT), around, late(EMPTY_ACT), late(SETTLED)]
      : [early?.(SETTLED), late(SETTLED), early?.(EMPTY_ACT), around];
  const [first, ...rest] = blind.filter(Boolean);
  return shown ? [(early ?? late)(shown), first, late(shown), ...rest] : blind;
}

/** The test's own call that made this update at once, if it did. */
function callBehind(
  index: TraceIndex,
  update: UpdateEvent,
): { source: Source | undefined; isAsync?: boolean } | undefined {
  const move = advancing(index, update);
  if (move) return { source: move.source, isAsync: move.name.endsWith('Async') };
  const trigger = triggers(index)(update);
  // happy-dom's `focus()` dispatches its events as any script would.
  for (let input = trigger; input?.kind === 'input'; input = index.causeOf(input))
    if (input.source) return { source: input.source };
  const isCalled = trigger?.kind === 'phase' || (trigger?.kind === 'timer' && trigger.sleep);
  return isCalled ? { source: inTest(update) } : undefined;
}

function forOneCause(index: TraceIndex, place: FindPlace, updates: UpdateEvent[]): Maybe[] {
  const lead = updates[0]!;
  const waits = waitsFor(index, place, updates);
  if (lead.verdict === 'late') return waits;
  const poll = index.get('step', lead.wait);
  if (poll?.unknownToReact) return [toTestingLibraryWait(place(poll.source, poll.name)), ...waits];
  const call = callBehind(index, lead);
  if (call) {
    // A story's `act` is always awaited.
    const isSync = index.trace.runner && !call.isAsync;
    return [isSync ? intoAct(place(call.source), false) : undefined, intoAct(place(call.source), true), ...waits];
  }
  const sleep = sleepAround(index, lead);
  if (sleep) {
    const wait = lastWaitFor(index, withFollowers(index, updates));
    return [wait && replaceSleep(place(sleep.source), wait), sleepIntoAct(place(sleep.source)), ...waits];
  }
  const started = setOffBy(index, lead);
  return [waits[0], started?.byPlay ? intoAct(place(started.source), true) : undefined, ...waits.slice(1)];
}

/** One finding can stand for several lines of a test, and each candidate then edits them all. */
export function forUpdates(index: TraceIndex, place: FindPlace, events: readonly TraceEvent[]): Maybe[] {
  const updates = events.filter((event) => event.kind === 'update').sort((a, b) => a.id - b.id);
  const lineOf = (update: UpdateEvent): string => {
    const poll = index.get('step', update.wait);
    const source = poll?.unknownToReact
      ? poll.source
      : (callBehind(index, update)?.source ?? inTest(actionBehind(index, update)));
    return `${source?.file}:${source?.line}`;
  };
  const lists = [...groupBy(updates, lineOf).values()]
    .map((same) => forOneCause(index, place, same).filter((repair) => repair !== undefined))
    .filter(({ length }) => length > 0);
  const most = Math.max(0, ...lists.map(({ length }) => length));
  return Array.from({ length: most }, (_, nth) => merged(lists.map((list) => list[nth] ?? list.at(-1)!)));
}
