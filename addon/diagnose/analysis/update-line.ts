import { isSameLine } from '../../trace/code';
import type { Source, UpdateEvent } from '../../trace/events';
import { nearestCause } from './chains';
import { perTrace, type TraceIndex } from './trace-index';
import { isTestCode, triggers } from './triggers';

const starters = perTrace((index) => nearestCause(index, (event) => event.kind === 'effect' || isTestCode(event)));

/**
 * The line at which a component decided on an update. The setter call may be deeper, in a wrapper that all its updates
 * pass through, and the outermost line may be in a helper that only called the component back.
 */
export function lineOfUpdate(index: TraceIndex, update: UpdateEvent): Source | undefined {
  const { source, ownCaller, calledFrom } = update;
  if (update.type === 'store') return source;
  const trigger = triggers(index)(update);
  const starter = starters(index)(update);
  // If a helper such as a debounce set the timer, the helper is the outermost line when the timer fires.
  const isCalledBack = trigger?.kind === 'timer' && !trigger.promise && trigger.calledFrom !== undefined;
  if (isCalledBack) return ownCaller && !isSameLine(ownCaller, calledFrom) ? ownCaller : source;
  // Another component's async work called a function that this one passed to it, for example through a context.
  const isFromOtherComponent = starter?.kind === 'effect' && starter.instance !== update.instance;
  return (isFromOtherComponent ? calledFrom : undefined) ?? ownCaller ?? source;
}
