import type { EventOf } from '../../trace/events';
import { isZeroDelayTimer, isTestCode, triggers, outlastsWindow } from './triggers';
import { cleanUpOf, type LeakAfterUnmount } from './leaks-after-unmount';
import { repeatingWork } from './repetition';
import type { RuleContext } from '../rule';
import { groupBy } from './trace-index';

type Dropped = EventOf<'dropped'>;
type Timer = EventOf<'timer'>;

/** Events that complete one piece of work, like a response. Code does not normally unsubscribe from these. */
const COMPLETION = /^(load|loadend|error|abort|success|complete|readystatechange|finish|(transition|animation)end)$/;

const placeOf = (event: Dropped | EventOf<'update'>) => `${event.instance} ${event.source?.file}:${event.source?.line}`;

/** A timer that settles a promise usually fakes a server, so we treat its result as a response. */
const isResponse = ({ promise, async }: Timer, { direct }: Dropped): boolean => !direct && (promise === true || !async);

/**
 * Finds state that a timer or a listener set after an unmount. An async function that merely finishes does not count.
 */
export function droppedByLiveWork(context: RuleContext): LeakAfterUnmount[] {
  // A cleanup that resets state is part of the unmount, no matter which timer or call caused the unmount.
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
    [...groupBy(all, placeOf)].map(([place, same]) => [place, new Set(same.map(({ valueId }) => valueId)).size]),
  );
  const updatedBefore = new Set(context.of('update').map(placeOf));

  function leak(dropped: Dropped, unmount: EventOf<'unmount'>): LeakAfterUnmount | undefined {
    const trigger = triggerOf(dropped);
    const byLibrary =
      dropped.package !== undefined &&
      (!dropped.source || (trigger?.kind === 'timer' && trigger.package !== undefined));
    if (!trigger || byLibrary || libraries.has(dropped.instance)) return undefined;
    const cleanUp = cleanUpOf(context, unmount);
    if (dropped.id <= cleanUp.after) return undefined;
    const outlived = ({ end = Infinity }: Timer): boolean => end > cleanUp.at;
    const loop = context.get('timer', repeating.get(dropped)?.id);
    // A polling loop that was stopped correctly may still get a response to its last request.
    if (trigger.kind === 'request')
      return loop && trigger.id > cleanUp.after && loop.outcome !== 'cleared' && outlived(loop)
        ? { unmount, dropped, timer: loop }
        : undefined;
    if (trigger.kind === 'timer' && !trigger.sleep) {
      // Work that a timer began before it was cleared may finish afterwards.
      if (!dropped.direct && !outlived(trigger)) return undefined;
      // This is an animation that keeps running until its end.
      if (trigger.type === 'frame' && trigger !== loop && trigger.repeats) return { unmount, dropped, timer: trigger };
      if (trigger === loop)
        return { unmount, dropped, timer: (loop.instance ?? dropped.instance) === dropped.instance ? loop : undefined };
      const byChance = outlastsWindow(trigger, context.settle) && dropped.at > (context.playEnd ?? 0);
      const isTimeout =
        (trigger.type === 'timeout' || trigger.once) &&
        !isZeroDelayTimer(trigger) &&
        trigger.id < unmount.id &&
        !byChance;
      return isTimeout && !isResponse(trigger, dropped) ? { unmount, dropped, timer: trigger } : undefined;
    }
    if (trigger.kind === 'task') return undefined;
    if (trigger.kind === 'input' && (trigger.id <= cleanUp.after || COMPLETION.test(trigger.type))) return undefined;
    const scope = context.get('act', dropped.act);
    // This must be a listener, since a promise never continues inside a synchronous `act`, or twice with new values.
    const isListener =
      (scope !== undefined && !scope.async && scope.id > unmount.id) ||
      (trigger.kind === 'input' && trigger.shared) ||
      values.get(placeOf(dropped))! > 1 ||
      (isTestCode(trigger) && updatedBefore.has(placeOf(dropped)));
    return isListener ? { unmount, dropped } : undefined;
  }

  return all.flatMap((dropped) => {
    const unmount = context.unmountOf(dropped.instance);
    return (unmount && leak(dropped, unmount)) ?? [];
  });
}
