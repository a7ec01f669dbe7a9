import { describeEvent } from '../../trace/describe';
import type { EventOf } from '../../trace/events';
import { isInExecutor } from '../core/callers';
import { callsExpect } from '../core/checks';
import { follow, leftoverOf, startedIn } from '../core/context';
import { isPromise } from '../core/is-promise';
import type { TimerCall, TimerWatch } from '../core/library';
import { withTimer } from '../core/loops';
import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import type { Site } from '../core/site';
import type { Work } from '../core/work';
import { watchPageChanges } from './page-changes';
import { watchAwaits } from './sleeps';
import { watchSubscriptions } from './subscriptions';

export interface Timer extends TimerWatch {
  /** Set if a virtual clock may take the timer over. */
  recorded?: { run: Recording; event: EventOf<'timer'>; work: Work };
  /** Cancels the substitute that has replaced the browser's timer. */
  cancelSubstitute?: () => void;
  /** Tells the schedule that the timer will not fire on the real clock. */
  leaveGate?: () => void;
  /** Asks the schedule at once whether the timer may fire. */
  askNow?: () => void;
}

/** Enough frames to find the line that set a timer. Looping animation frames and 0 ms timers capture only these. */
export const TOP_FRAMES = 4;

/** Puts one of the story's timers on the trace. */
export function recordTimer(recorder: Recorder, run: Recording, call: TimerCall): Timer {
  const { context: parent, type, delay, isFake } = call;
  const isSetByPlay = parent.owner === 'play' && type === 'timeout';
  const isPromiseOfPlay = isSetByPlay && isInExecutor(call.stack());
  const { repeats = false, chain, added } = isPromiseOfPlay ? {} : withTimer(call, run.now());
  const once = type === 'interval' ? recorder.askLibraries((library) => library.isOneOff?.(call)) : undefined;
  const site: Site = { called: repeats && delay === 0 ? call.top() : call.stack() };
  const event = run.add(
    'timer',
    { ...startedIn(parent), type, delay, repeats: repeats || undefined, once, virtual: isFake || undefined },
    site,
  );
  if (isSetByPlay && callsExpect(call.callback)) event.asserts = true;
  for (const earlier of added?.(event) ?? []) {
    if (!earlier.repeats && run.events[earlier.id - 1] === earlier) run.change(earlier, { repeats: true });
  }
  // A chain of animation frames may be an animation that will end, so it does not count as repeating.
  const isAnimation = repeats && type === 'frame';
  const repeating = parent.repeating || (repeats && !isAnimation) || (type === 'interval' && !once);
  const work: Work = { event, due: event.at + delay, repeating, isSetByPlay, callback: call.callback };
  if (isAnimation) work.openEnded = { since: chain!.streak!.since };
  run.work.add(work);
  const { key, secrets } = run;
  // After the test nobody advances the clock, so timers from user input or unknown code (such as axe) use real time.
  const realTime = parent.realTime || ((parent.unknown || parent.byUser) && (run.play === 'over' || run.closed));
  const label = describeEvent(event);
  const context = follow(parent, {
    owner: isPromiseOfPlay ? 'play' : 'app',
    run: key,
    cause: () => event,
    chain,
    repeating,
    realTime,
    leftover: leftoverOf(parent, { mount: key.mount, work: type, label, component: event.component, site, secrets }),
  });
  work.leftover = context.leftover;
  const awaits = isSetByPlay ? watchAwaits(recorder, { event, site, context, isPromise: isPromiseOfPlay }) : undefined;
  const change = (fields: Partial<typeof event>): void =>
    void (recorder.run?.key === key && recorder.run.change(event, fields));
  const end = (outcome: 'fired' | 'cleared'): void => {
    work.outcome = outcome;
    recorder.run?.work.delete(work);
    change({ end: recorder.run?.now(), outcome });
  };
  const postponer = (): ((timer: typeof event) => boolean) | undefined => recorder.run?.delays.postpone[type];
  let afterFiring: (() => void) | undefined;
  let isWatching = false;
  /**
   * Checks whether a timeout that fires after an unmount starts async work. If so, later updates are the timer's leak.
   * If it only ends existing work, they count as a response.
   */
  function watchCallback(): void {
    isWatching = type === 'timeout' && delay > 0 && recorder.run?.key === key && recorder.run.lastUnmount > event.id;
    if (isWatching) watchSubscriptions(recorder.contexts, () => (isWatching && change({ async: true }), false));
  }
  return {
    recorded: realTime || isFake ? undefined : { run, event, work },
    postpone: postponer() && !isFake ? () => Number(postponer()?.(event) ?? 0) : undefined,
    role: isPromiseOfPlay ? 'test' : 'work',
    cleared: () => end(event.once && event.ticks ? 'fired' : 'cleared'),
    fire() {
      // The virtual clock returns its timers to real time when the story ends. That does not count as a leak.
      if (event.virtual && !isFake && recorder.run?.key !== key) return { owner: 'app', stale: true };
      if (type === 'interval') change({ ticks: (event.ticks ?? 0) + 1 });
      else end('fired');
      awaits?.fire();
      watchCallback();
      const isLeftover = recorder.run?.runner && recorder.run.key !== key && type === 'timeout' && delay > 0;
      afterFiring = isLeftover ? watchPageChanges(recorder, context) : undefined;
      return context;
    },
    fired(result) {
      afterFiring?.();
      if (isWatching && isPromise(result)) change({ async: true });
      isWatching = false;
      awaits?.fired();
      if (!event.once || event.end !== undefined) return;
      work.repeating = context.repeating = true;
      change({ once: undefined });
    },
  };
}
