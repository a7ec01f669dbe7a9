import type { EventOf, TraceEvent } from '../trace/events';
import { isHop, isPlay, triggers, outlastsWindow } from './triggers';
import { repeatingWork } from './repetition';
import type { RuleContext } from './rule';
import { groupBy } from './trace-index';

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

/** A timer in another file that is no hook's and no library's, as in a mock that answers late. That is a response. */
const isStandIn = ({ source, package: library }: Timer, dropped: Dropped): boolean =>
  library === undefined &&
  source?.file !== dropped.source?.file &&
  !/(^|\/)(use[-A-Z]|hooks?\b)/.test(source?.file ?? '');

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
      if (trigger === loop)
        return { unmount, dropped, timer: (loop.instance ?? dropped.instance) === dropped.instance ? loop : undefined };
      const byChance = outlastsWindow(trigger, context.settle) && dropped.at > (context.playEnd ?? 0);
      const isTimeout = trigger.type === 'timeout' && !isHop(trigger) && trigger.id < unmount.id && !byChance;
      return isTimeout && !isStandIn(trigger, dropped) ? { unmount, dropped, timer: trigger } : undefined;
    }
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

/**
 * An interval that a component's own effect set and nothing cleared. The settle window does not wait for its next
 * tick, so this cannot rest on seeing one.
 */
function neverCleared(context: RuleContext): LeakAfterUnmount[] {
  const running = context.of('timer').filter(({ type, end }) => type === 'interval' && end === undefined);
  if (running.length === 0 || context.trace.cut) return [];
  const served = groupBy(context.of('update'), context.causeOf);
  const stateFiles = new Set(
    context
      .of('update')
      .filter(({ type }) => type !== 'store')
      .map(({ source }) => source?.file),
  );

  const mounted = new Set(
    context
      .of('mount')
      .filter(({ instance }) => !context.unmountOf(instance))
      .map(({ component }) => component),
  );
  const isComponentFile = (file: string) => stateFiles.has(file) || /\.[jt]sx$/.test(file);

  return running.flatMap((timer) => {
    const unmount = context.unmountOf(timer.instance);
    const effect = context.get('effect', timer.cause);
    if (!unmount || !effect || effect.type === 'cleanup' || !timer.source || timer.package || !context.isOpen(timer))
      return [];
    // A store may start one interval for its first subscriber, and keep it for the others.
    const isOwn =
      served.get(timer)?.every(({ instance, type }) => instance === timer.instance && type !== 'store') ??
      (isComponentFile(timer.source.file) && !mounted.has(unmount.component));
    return isOwn ? [{ unmount, timer }] : [];
  });
}

/** The timers and subscriptions that outlived their components. */
export const leaksAfterUnmount = (context: RuleContext): LeakAfterUnmount[] => [
  ...droppedByLiveWork(context),
  ...neverCleared(context),
];
