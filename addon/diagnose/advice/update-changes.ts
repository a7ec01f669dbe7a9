// Suggests changes for updates that React warns about.
import { callChain } from '../../trace/code';
import type { EventOf, Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { causeChain } from '../../trace/queries';
import { startedBy } from '../analysis/started-by';
import { advancing, playEndId, sleepAround } from '../analysis/test-moments';
import { groupBy, type TraceIndex } from '../analysis/trace-index';
import { triggers } from '../analysis/triggers';
import type { Change, Changes } from './change';
import { lastWaitFor } from './choose-wait';
import { replaceSleep } from './sleep-advice';
import { MAX_CHAIN } from '../analysis/chains';
import { actionBehind, stepsBefore, waitChanges, withResultingUpdates } from './wait-changes';

/** The line in the test itself, even if a helper made the call. */
export const inTest = (event: { source?: Source; calledFrom?: Source } | undefined): Source | undefined =>
  event?.calledFrom ?? event?.source;

/** The call in an `afterEach` that made this update itself, as when it resets a store before the page is unmounted. */
function callInCleanUp(index: TraceIndex, update: UpdateEvent): { source: Source } | undefined {
  const source = inTest(update);
  if (!source || !index.host.recordsCleanUp || index.causeOf(update)?.kind !== 'phase') return undefined;
  return index.of('step').some((step) => inTest(step)?.file === source.file) ? { source } : undefined;
}

/** The call in an `afterEach` that fired a fake timer, whose promises led to this update. No wait in the test covers it. */
function moveInCleanUp(index: TraceIndex, update: UpdateEvent): ReturnType<typeof callBehind> {
  const afterEnd = causeChain(index.trace, update, MAX_CHAIN).filter(({ id }) => id > playEndId(index));
  const move = afterEnd.map((event) => advancing(index, event)).find((step) => step && step.id > playEndId(index));
  return move && { source: move.source, isAsync: true, label: move.label, name: move.name };
}

/** Otherwise the line is most likely in the application, in a promise callback that the test's call has left behind. */
const isTestsFile = (index: TraceIndex, { file }: Source): boolean =>
  !index.trace.runner ||
  file === index.trace.story.title ||
  index.of('step').some((step) => callChain(step).some((line) => line.file === file));

/** The test's own call that made this update synchronously, if there is one. */
function callBehind(
  index: TraceIndex,
  update: UpdateEvent,
): { source: Source | undefined; isAsync?: boolean; label?: string; name?: string } | undefined {
  const move = advancing(index, update);
  if (move) return { source: move.source, isAsync: move.name.endsWith('Async'), label: move.label, name: move.name };
  if (update.verdict === 'late') return moveInCleanUp(index, update) ?? callInCleanUp(index, update);
  const trigger = triggers(index)(update);
  // happy-dom's `focus()` dispatches its events as any script would.
  for (let input = trigger; input?.kind === 'input'; input = index.causeOf(input))
    if (input.source) return { source: input.source };
  // The render is Storybook's call, and not the story's.
  const isCalled =
    trigger?.kind === 'phase' ? trigger.name !== 'rendering' : trigger?.kind === 'timer' && trigger.sleep;
  return isCalled ? { source: inTest(update) } : undefined;
}

/** The changes for updates that one change can cover, best first. */
export function changesForGroup(index: TraceIndex, updates: UpdateEvent[]): Change[] {
  const first = updates[0]!;
  const waits = waitChanges(index, updates);
  const poll = index.get('step', first.wait);
  if (poll?.unknownToReact && first.verdict !== 'late')
    return [{ type: 'use-testing-library-wait', source: poll.source, call: poll.name }, ...waits];
  const call = callBehind(index, first);
  if (call) {
    const { source, label, name } = call;
    const wrap = (isAsync: boolean): Change => ({ type: 'wrap-in-act', isAsync, source, label, call: name });
    // No wait can cover what a fake clock does when the test advances it.
    const others = name ? [] : waits;
    // In a story, `act` is always awaited.
    const wraps = index.host.bringsTestingLibrary || call.isAsync ? [wrap(true)] : [wrap(false), wrap(true)];
    return !source || isTestsFile(index, source) ? [...wraps, ...others] : [...others, ...wraps];
  }
  if (first.verdict === 'late') return waits;
  const sleep = sleepAround(index, first);
  if (sleep) {
    const { source } = sleep;
    const wait = lastWaitFor(index, withResultingUpdates(index, updates));
    const replaced: Change[] = wait ? [replaceSleep(index, sleep, wait)] : [];
    return [...replaced, { type: 'wrap-sleep-in-act', source }, ...waits];
  }
  const started = startedBy(index, first);
  if (!started?.byPlay) return waits;
  const firstResort = waits.findIndex((change) => 'wait' in change && /^(flush|settled)$/.test(change.wait.type));
  return waits.toSpliced(firstResort, 0, { type: 'wrap-in-act', isAsync: true, source: started.source });
}

/** Updates that one change can cover. */
interface CoverableUpdates {
  updates: UpdateEvent[];
  /** Names the lines of the test that set them off. The names are equal in every run of those lines. */
  origins: string[];
}

/** Groups the updates by the line that set them off. Lines whose updates come at the same point share one wait. */
export function coverableGroups(index: TraceIndex, events: readonly TraceEvent[]): CoverableUpdates[] {
  const updates = events.filter((event) => event.kind === 'update').sort((a, b) => a.id - b.id);
  function ownCall(update: UpdateEvent): Source | undefined {
    const poll = index.get('step', update.wait);
    return poll?.unknownToReact ? poll.source : callBehind(index, update)?.source;
  }
  const byLine = groupBy(updates, (update) => {
    const call = ownCall(update);
    // What the test awaits without a step is told apart by the step before it.
    const before = (): EventOf<'step'> | undefined =>
      update.verdict === 'late' ? undefined : index.of('step').findLast(({ id }) => id < update.id);
    const lines = call ? [call] : callChain(actionBehind(index, update) ?? before());
    return lines.map(({ file, line }) => `${file}:${line}`).join(' ');
  });
  const byPoint = groupBy(byLine, ([origin, [first]]) => (ownCall(first) ? origin : stepsBefore(index, first)));
  return [...byPoint.values()].map((group) => ({
    updates: group.flatMap(([, same]) => same).sort((a, b) => a.id - b.id),
    origins: group.map(([origin]) => origin),
  }));
}

/** One finding can cover several lines of a test, and each may need its own change. */
export const changesForUpdates = (index: TraceIndex, events: readonly TraceEvent[]): Changes =>
  coverableGroups(index, events).map(({ updates }) => changesForGroup(index, updates));
