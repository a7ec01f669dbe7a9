import type { EventOf, TraceEvent } from '../trace/events';
import { isHop, isPlay, triggers, outlastsWindow, siteOf } from './triggers';
import { repeatingWork } from './repetition';
import type { RuleContext } from './rule';
import { groupBy } from './trace-index';
import { playEndId } from './test-moments';

type Dropped = EventOf<'dropped'>;
type Timer = EventOf<'timer'>;

/** Work that went on for a component that had gone. */
export interface LeakAfterUnmount {
  unmount: EventOf<'unmount'>;
  /** Absent for a subscription. */
  timer?: Timer;
  /** Absent when the timer was not seen to set state. */
  dropped?: Dropped;
}

/** Events that end one piece of work, as a response does, and that nobody unsubscribes from. */
const COMPLETION = /^(load|loadend|error|abort|success|complete|readystatechange|finish|(transition|animation)end)$/;
const SHARED_TARGET = /^(window|document|WebSocket|EventSource|BroadcastChannel|MediaQueryList|EventTarget)\b/;

const placeOf = (event: Dropped | EventOf<'update'>) => `${event.instance} ${event.source?.file}:${event.source?.line}`;

/** A timer that settles a promise stands in for a server, and what awaits it gets a response. */
const isResponse = ({ promise, source }: Timer, dropped: Dropped): boolean =>
  !dropped.direct && (promise === true || source?.file !== dropped.source?.file);

/** State that was set after the unmount by a timer or a listener, as opposed to the tail of one async function. */
function droppedByLiveWork(context: RuleContext): LeakAfterUnmount[] {
  // A clean-up that resets state is a part of the unmount, whichever timer or call led to that.
  const all = context
    .of('dropped')
    .filter((dropped) => context.isOpen(dropped) && context.get('effect', dropped.cause)?.type !== 'cleanup');
  if (all.length === 0) return [];
  const triggerOf = triggers(context);
  const repeating = repeatingWork(context);
  const libraries = new Set(
    context
      .of('update')
      .filter((update) => update.package)
      .map(({ instance }) => instance),
  );
  const values = new Map(
    [...groupBy(all, placeOf)].map(([place, same]) => [place, new Set(same.map(({ after }) => after)).size]),
  );
  const heardBefore = new Set(context.of('update').map(placeOf));

  function leak(dropped: Dropped, unmount: EventOf<'unmount'>): LeakAfterUnmount | undefined {
    const trigger = triggerOf(dropped);
    const byLibrary =
      dropped.package !== undefined &&
      (!dropped.source || (trigger?.kind === 'timer' && trigger.package !== undefined));
    if (!trigger || byLibrary || libraries.has(dropped.instance)) return undefined;
    const loop = context.get('timer', repeating.get(dropped)?.id);
    // The last round of a poll that was stopped in good order may still be answered.
    if (trigger.kind === 'request')
      return loop && trigger.id > unmount.id && stillRan(loop, unmount) ? { unmount, dropped, timer: loop } : undefined;
    if (trigger.kind === 'timer' && !trigger.sleep) {
      // An animation that goes on to its end.
      if (trigger.type === 'frame' && trigger !== loop && trigger.repeats) return { unmount, dropped, timer: trigger };
      if (trigger === loop)
        return { unmount, dropped, timer: (loop.instance ?? dropped.instance) === dropped.instance ? loop : undefined };
      const byChance = outlastsWindow(trigger, context.settle) && dropped.at > (context.playEnd ?? 0);
      const isTimeout =
        (trigger.type === 'timeout' || trigger.once) && !isHop(trigger) && trigger.id < unmount.id && !byChance;
      return isTimeout && !isResponse(trigger, dropped) ? { unmount, dropped, timer: trigger } : undefined;
    }
    if (trigger.kind === 'task') return undefined;
    if (trigger.kind === 'input' && (trigger.id < unmount.id || COMPLETION.test(trigger.type))) return undefined;
    const scope = context.get('act', dropped.act);
    // A promise never continues inside a synchronous act, nor a second time with another value.
    const isListener =
      (scope !== undefined && !scope.async && scope.id > unmount.id) ||
      (trigger.kind === 'input' && SHARED_TARGET.test(trigger.target)) ||
      values.get(placeOf(dropped))! > 1 ||
      (isPlay(trigger) && heardBefore.has(placeOf(dropped)));
    return isListener ? { unmount, dropped } : undefined;
  }

  return all.flatMap((dropped) => {
    const unmount = context.unmountOf(dropped.instance);
    return (unmount && leak(dropped, unmount)) ?? [];
  });
}

const stillRan = ({ outcome, end = Infinity }: Timer, unmount: TraceEvent): boolean =>
  outcome !== 'cleared' && end > unmount.at;

/** The updates that each timer has led to, with no other trigger in between. */
const servedBy = (context: RuleContext) => groupBy(context.of('update'), triggers(context));

/** The instance whose own code set this timer: in an effect, or in a handler that set its state too. */
function ownerOf(context: RuleContext, timer: Timer, siblings: readonly EventOf<'update'>[]): number | undefined {
  const cause = context.causeOf(timer);
  const file = (timer.calledFrom ?? timer.source)?.file;
  // What also changes a store or another component, as showing a toast does, has set the timer for that.
  const isForOthers = (instance: number | undefined) =>
    siblings.some(
      (update) => update.type === 'store' || (update.instance !== instance && update.source?.file !== file),
    );
  if (cause?.kind === 'effect')
    return cause.type === 'cleanup' || isForOthers(cause.instance) ? undefined : cause.instance;
  const instances = new Set(siblings.map(({ instance }) => instance));
  const [instance] = instances;
  const isOwn = instances.size === 1 && siblings.every(({ source }) => source?.file === file) && !isForOthers(instance);
  // A handler that removes its component and then sets a timer knows that the component will be gone.
  return isOwn && context.unmountOf(instance)?.cause !== siblings[0]!.commit ? instance : undefined;
}

/**
 * A timer that is still set although its component has gone. The settle window does not wait for it to fire, so this
 * rests on who set it, and on what it or an earlier one from its line has updated.
 */
function stillArmed(context: RuleContext): LeakAfterUnmount[] {
  const armed = context
    .of('timer')
    .filter(
      (timer) => timer.end === undefined && timer.source && !timer.promise && !isHop(timer) && context.isOpen(timer),
    )
    .filter(({ type }) => type === 'interval' || type === 'timeout');
  if (armed.length === 0 || context.trace.cut || context.of('unmount').length === 0) return [];
  const served = servedBy(context);
  const cleanUp = context.trace.runner ? playEndId(context) : Infinity;
  const byCause = groupBy(context.of('update'), ({ cause }) => cause);
  const lineOf = (timer: Timer) => `${siteOf(timer)} ${timer.calledFrom?.file}:${timer.calledFrom?.line}`;
  const byLine = groupBy(context.of('timer'), lineOf);
  const mounted = new Set(
    context
      .of('mount')
      .filter(({ instance }) => !context.unmountOf(instance))
      .map(({ component }) => component),
  );

  return armed.flatMap((timer) => {
    const alike = timer.type === 'interval' ? [timer] : byLine.get(lineOf(timer))!;
    const updates = alike
      .flatMap((one) => served.get(one) ?? [])
      .filter((update) => context.causeOf(update)?.kind !== 'effect');
    const instance =
      ownerOf(context, timer, byCause.get(timer.cause) ?? []) ?? (updates.length > 0 ? timer.instance : undefined);
    const unmount = context.unmountOf(instance);
    if (!unmount || unmount.id < timer.id) return [];
    // A test's clean-up unmounts everything. What that leaves behind shows if it lands in a later test.
    if (unmount.id > cleanUp) return [];
    // A store may start one timer for its first subscriber, and keep it for the others.
    if (updates.length > 0) {
      const isOwn = ({ instance: other, component, type }: EventOf<'update'>) =>
        type !== 'store' && (timer.type === 'interval' ? other === instance : component === unmount.component);
      return updates.every(isOwn) ? [{ unmount, timer }] : [];
    }
    const isOwnCall = timer.package === undefined && (timer.calledFrom ?? timer.source)!.file === timer.source!.file;
    const canReach =
      timer.type === 'interval' && !timer.once
        ? isOwnCall && !mounted.has(unmount.component)
        : (isOwnCall || timer.once) && unmount.stateful;
    return canReach ? [{ unmount, timer }] : [];
  });
}

/** The timers and subscriptions that outlived their components. */
export const leaksAfterUnmount = (context: RuleContext): LeakAfterUnmount[] => [
  ...droppedByLiveWork(context),
  ...stillArmed(context),
];
