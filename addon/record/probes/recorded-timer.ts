import { describeEvent } from '../../trace/describe';
import type { EventOf } from '../../trace/events';
import { follow, leftoverOf, startedIn } from '../core/context';
import type { TimerCall, TimerWatch } from '../core/library';
import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { captureStack, isInExecutor, type Site } from '../core/site';
import type { Work } from '../core/work';
import { watchSleep } from './sleeps';
import { placeInChain } from './timer-chains';

export interface Timer extends TimerWatch {
  /** Set if a virtual clock may take the timer over. */
  recorded?: { run: Recording; event: EventOf<'timer'>; work: Work };
  /** Cancels what has taken the place of the browser's timer. */
  cancelSubstitute?: () => void;
}

/** Enough for a `sleep` function's executor, its `new Promise`, itself and its caller. Rounds of a loop get no more. */
export const TOP_FRAMES = 4;

/** Puts one of the story's timers on the trace. */
export function recordTimer(recorder: Recorder, run: Recording, call: TimerCall): Timer {
  const { context: parent, type, delay, below, isFake } = call;
  const isPlays = parent.owner === 'play' && type === 'timeout';
  const isPlaysPromise = isPlays && isInExecutor(call.top());
  const { repeats, ...chain } = isPlaysPromise ? { repeats: false, timers: undefined } : placeInChain(call, run.now());
  const once = type === 'interval' ? recorder.askLibraries((library) => library.isOneOff?.(call)) : undefined;
  const site: Site = { called: repeats ? call.top() : captureStack(below) };
  const event = run.add(
    'timer',
    { ...startedIn(parent), type, delay, repeats: repeats || undefined, once, virtual: isFake || undefined },
    site,
  );
  // A chain of frames may be an animation that ends.
  const isAnimation = repeats && type === 'frame';
  const repeating = parent.repeating || (repeats && !isAnimation) || (type === 'interval' && !once);
  const work: Work = { event, due: event.at + delay, repeating, isPlays };
  if (isAnimation) work.openEnded = { since: chain.rounds!.since };
  run.work.add(work);
  const { key, secrets } = run;
  // Once the test is over, code from nowhere is a visitor's, such as axe. Nobody would move the clock for it.
  const realTime = parent.realTime || (parent.unknown && (run.play === 'over' || run.closed));
  const label = describeEvent(event);
  const context = follow(parent, {
    owner: isPlaysPromise ? 'play' : 'app',
    run: key,
    cause: () => event,
    ...chain,
    repeating,
    realTime,
    leftover: leftoverOf(parent, { mount: key.mount, work: type, label, component: event.component, site, secrets }),
  });
  const sleep = isPlays ? watchSleep(recorder, { event, site, context, isPromise: isPlaysPromise }) : undefined;
  const change = (fields: Partial<typeof event>): void =>
    void (recorder.run?.key === key && recorder.run.change(event, fields));
  const end = (outcome: 'fired' | 'cleared'): void => {
    recorder.run?.work.delete(work);
    change({ end: recorder.run?.now(), outcome });
  };
  const delayer = type === 'frame' ? 'skipsFrame' : type === 'timeout' ? 'holdsTimeout' : undefined;
  return {
    recorded: realTime || isFake ? undefined : { run, event, work },
    postpone: delayer && run[delayer] && !isFake ? () => Number(recorder.run?.[delayer]?.(event) ?? 0) : undefined,
    cleared: () => end(event.once && event.ticks ? 'fired' : 'cleared'),
    fire() {
      // The virtual clock hands its timers back to real time when the story ends. That is no leak of the story's.
      if (event.virtual && !isFake && recorder.run?.key !== key) return { owner: 'app', stale: true };
      if (type === 'interval') change({ ticks: (event.ticks ?? 0) + 1 });
      else end('fired');
      sleep?.fire();
      return context;
    },
    fired() {
      sleep?.fired();
      if (!event.once || event.end !== undefined) return;
      work.repeating = context.repeating = true;
      change({ once: undefined });
    },
  };
}
