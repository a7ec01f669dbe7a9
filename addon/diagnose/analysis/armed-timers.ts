import type { EventOf, UpdateEvent } from '../../trace/events';
import { cleanUpOf, type LeakAfterUnmount } from './leaks-after-unmount';
import type { RuleContext } from '../rule';
import { isRepeatingInterval } from './repetition';
import { playEndId } from './test-moments';
import { groupBy } from './trace-index';
import { isZeroDelayTimer, siteOf, triggers } from './triggers';

type Timer = EventOf<'timer'>;

const lineOf = (timer: Timer): string => `${siteOf(timer)} ${timer.calledFrom?.file}:${timer.calledFrom?.line}`;

/** The component instance that set this timer, either in an effect or in a handler that also set its state. */
function ownerOf(context: RuleContext, timer: Timer, siblings: readonly UpdateEvent[]): number | undefined {
  const cause = context.causeOf(timer);
  // If the code also changed a store, or another component such as a toast, we assume that the timer is for that.
  if (siblings.some(({ type }) => type === 'store')) return undefined;
  const owner = cause?.kind === 'effect' ? cause.instance : siblings[0]?.instance;
  const updatesOthers = siblings.some(({ instance }) => instance !== owner);
  if (cause?.kind === 'effect')
    return cause.type === 'cleanup' || (updatesOthers && !isRepeatingInterval(timer)) ? undefined : owner;
  // A handler that removes its component and then sets a timer knows that the component will be gone.
  return updatesOthers || context.unmountOf(owner)?.cause === siblings[0]?.commit ? undefined : owner;
}

/**
 * A module may share one interval among its subscribers. We assume so if another instance of the component started no
 * interval, or if a cleanup ran while another subscriber is still mounted.
 */
function mayServeOthers(context: RuleContext, unmount: EventOf<'unmount'>, sameLine: readonly Timer[]): boolean {
  const starters = new Set(sameLine.map(({ instance }) => instance)).add(unmount.instance);
  const hasUnsubscribed = context.mountOf(unmount.instance)?.cleansUp;
  return context.of('mount').some(({ instance, component, cleansUp }) => {
    if (starters.has(instance)) return false;
    const gone = context.unmountOf(instance);
    return component === unmount.component || (hasUnsubscribed && cleansUp && (!gone || gone.cleanUpPending));
  });
}

/**
 * Until a timeout fires, we cannot tell whether it updates the component or belongs to a module, such as one that
 * flushes a log. So it counts only if the function that React called set it directly, or subscribed to it through RxJS.
 */
const isOwnTimeout = ({ once, calledFrom, package: library }: Timer): boolean =>
  once === true || (library === undefined && calledFrom === undefined);

/**
 * The timers that are still set after their components have unmounted. The settle window does not wait for them, so we
 * judge by which code set each timer, and by what it or an earlier timer from the same line has updated.
 */
export function armedTimers(context: RuleContext): LeakAfterUnmount[] {
  const armed = context
    .of('timer')
    .filter(
      (timer) =>
        timer.end === undefined && timer.source && !timer.promise && !isZeroDelayTimer(timer) && context.isOpen(timer),
    )
    .filter(({ type }) => type === 'interval' || type === 'timeout');
  if (armed.length === 0 || context.trace.cut || context.of('unmount').length === 0) return [];
  const served = groupBy(context.of('update'), triggers(context));
  const testEnd = context.host.recordsCleanUp ? playEndId(context) : Infinity;
  const byCause = groupBy(context.of('update'), ({ cause }) => cause);
  const byLine = groupBy(context.of('timer'), lineOf);

  return armed.flatMap((timer) => {
    const sameLine = byLine.get(lineOf(timer))!;
    const updates = (timer.type === 'interval' ? [timer] : sameLine)
      .flatMap((one) => served.get(one) ?? [])
      .filter((update) => context.causeOf(update)?.kind !== 'effect');
    const instance =
      ownerOf(context, timer, byCause.get(timer.cause) ?? []) ?? (updates.length > 0 ? timer.instance : undefined);
    const unmount = context.unmountOf(instance);
    if (!unmount || unmount.id < timer.id || cleanUpOf(context, unmount).at === Infinity) return [];
    // A test's cleanup unmounts everything. Work that it leaves behind is reported only if it affects a later test.
    if (unmount.id > testEnd) return [];
    const isOwn = ({ instance: other, component, type }: UpdateEvent): boolean =>
      type !== 'store' && (timer.type === 'interval' ? other === instance : component === unmount.component);
    if (updates.length > 0) return updates.every(isOwn) ? [{ unmount, timer }] : [];
    const isLeak = isRepeatingInterval(timer)
      ? timer.package === undefined && !mayServeOthers(context, unmount, sameLine)
      : unmount.stateful && isOwnTimeout(timer);
    return isLeak ? [{ unmount, timer }] : [];
  });
}
