import { describeEvent } from '../../trace/describe';
import type { EventOf } from '../../trace/events';
import { here } from '../core/causes';
import { follow, lazily, leftoverOf, startedIn, UNKNOWN } from '../core/context';
import { unrecordedTimer, type TimerCall, type TimerWatch } from '../core/library';
import { patchValue, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { captureStack, type Site } from '../core/site';
import type { Work } from '../core/work';
import { countInChain, onlyResolves } from './timer-chains';

type TimerType = TimerCall['type'];
type Start = (callback: unknown, ...rest: unknown[]) => number;

interface Timer extends TimerWatch {
  /** Set if a virtual clock may take the timer over. */
  recorded?: { run: Recording; event: EventOf<'timer'>; work: Work };
  /** Cancels what has taken the place of the browser's timer. */
  cancelSubstitute?: () => void;
}

/** Frames and polls are alike: a few of their stacks say all there is to say. */
const SHALLOW_STACK = 4;

function recordTimer(recorder: Recorder, run: Recording, call: TimerCall, source: string): Timer {
  const { context: parent, type, delay, onlyResolves: sleep, below } = call;
  const { repeats, ...counted } =
    parent.owner === 'play' && sleep
      ? { timers: undefined, deferrals: undefined, repeats: false }
      : countInChain(call, source);
  const site: Site = { called: captureStack(below, repeats ? SHALLOW_STACK : undefined) };
  const playSleeps = sleep && parent.owner === 'play';
  const event = run.add(
    'timer',
    {
      ...startedIn(parent),
      type,
      delay,
      sleep: (playSleeps && run.play === 'running') || undefined,
      repeats: repeats || undefined,
    },
    site,
  );
  const repeating = repeats || type === 'interval' || parent.repeating;
  const work: Work = { event, due: event.at + delay, repeating };
  run.work.add(work);
  const { key } = run;
  // Once the test is over, code from nowhere is a visitor's, such as axe. Nobody would move the clock for it.
  const realTime = parent.realTime || (parent.unknown && (run.play === 'over' || run.closed));
  const context = follow(parent, {
    owner: playSleeps ? 'play' : 'app',
    run: key,
    cause: () => event,
    ...counted,
    repeating,
    realTime,
    leftover: leftoverOf(parent, {
      mount: key.mount,
      work: type,
      label: describeEvent(event),
      component: event.component,
      site,
    }),
  });
  const end = (outcome: 'fired' | 'cleared'): void => {
    if (recorder.run?.key !== key) return;
    recorder.run.work.delete(work);
    recorder.run.change(event, { end: recorder.run.now(), outcome });
  };
  return {
    recorded: playSleeps || realTime ? undefined : { run, event, work },
    cleared: () => end('cleared'),
    fire() {
      // The virtual clock hands its timers back to real time when the story ends. That is no leak of the story's.
      if (event.virtual && recorder.run?.key !== key) return { owner: 'app', stale: true };
      if (type !== 'interval') end('fired');
      else if (recorder.run?.key === key) recorder.run.change(event, { ticks: (event.ticks ?? 0) + 1 });
      return context;
    },
  };
}

/** A timer that a module started as it loaded. It joins whichever story it does something in. */
function strayTimer(recorder: Recorder, type: TimerType, delay: number): Timer {
  let context = UNKNOWN;
  return {
    fire() {
      const { run } = recorder;
      if (run && context.run !== run.key) {
        const once = type !== 'interval';
        const cause = lazily(() =>
          recorder.observe('timer', (now) =>
            now.add('timer', { type, delay, ...(once && { end: now.now(), outcome: 'fired' }) }),
          ),
        );
        context = { owner: 'app', run: run.key, cause, repeating: !once };
      }
      return context;
    },
  };
}

function describeTimer(
  recorder: Recorder,
  type: TimerType,
  callback: TimerCall['callback'],
  delay: number,
  below: Start,
): Timer {
  const context = here(recorder);
  if (!recorder.run) return context.unknown ? strayTimer(recorder, type, delay) : unrecordedTimer(context);
  const timer = recorder.observe('timer', (run): Timer | undefined => {
    const source = Function.prototype.toString.call(callback);
    const call = {
      type,
      callback,
      delay,
      context,
      below,
      onlyResolves: type === 'timeout' && onlyResolves(callback, source),
    };
    const claimed = recorder.askLibraries((library) => library.timer?.(call, run));
    if (claimed || context.owner === 'tool' || context.owner === 'mock' || context.stale) return claimed;
    return recordTimer(recorder, run, call, source);
  });
  return timer ?? unrecordedTimer(context);
}

function patchTimer(
  recorder: Recorder,
  type: TimerType,
  startName: string,
  cancelName: string,
  live: Map<unknown, Timer>,
): Undo {
  const nativeStart = Reflect.get(window, startName) as Start | undefined;
  const nativeCancel = Reflect.get(window, cancelName) as (id: unknown) => void;
  if (!nativeStart) return () => {};

  const start: Start = (callback, ...rest) => {
    if (typeof callback !== 'function') return nativeStart(callback, ...rest);
    const timed = type === 'timeout' || type === 'interval';
    const delay = timed ? Math.max(0, Number(rest[0]) | 0) : 0;
    const timer = describeTimer(recorder, type, callback as TimerCall['callback'], delay, start);
    const fire = (...args: unknown[]): void => {
      const more = timer.postpone?.() ?? 0;
      if (more > 0) {
        const later = nativeStart(fire, more);
        timer.cancelSubstitute = () => nativeCancel(later);
        return;
      }
      if (type !== 'interval') live.delete(id);
      recorder.contexts.within(timer.fire(), () => Reflect.apply(callback, timed ? window : undefined, args));
    };
    const id = nativeStart(fire, ...rest);
    if (timer.cleared || timer.postpone) live.set(id, timer);
    if (timer.recorded) {
      const { run, event, work } = timer.recorded;
      // The timer may outlive the run, and must not keep it in memory.
      timer.recorded = undefined;
      const argumentsAt = (time: number): unknown[] =>
        timed ? rest.slice(1) : [type === 'frame' ? time : { didTimeout: false, timeRemaining: () => 50 }];
      work.virtualize = () => {
        const current = recorder.run;
        if (!current?.virtualTimers || event.virtual) return;
        nativeCancel(id);
        timer.cancelSubstitute = current.virtualTimers(type, delay, (time) => fire(...argumentsAt(time)));
        current.change(event, { virtual: true });
      };
      if (run.virtualTimers) work.virtualize();
    }
    return id;
  };

  const cancel = (id: unknown): void => {
    nativeCancel(id);
    const timer = live.get(id);
    live.delete(id);
    timer?.cancelSubstitute?.();
    timer?.cleared?.();
  };

  return undoAll([
    patchValue(window, startName, Object.defineProperty(start, 'name', { value: startName })),
    patchValue(window, cancelName, Object.defineProperty(cancel, 'name', { value: cancelName })),
  ]);
}

export const timerProbe: Probe = {
  name: 'timer',
  install(recorder) {
    // Timeouts and intervals share their ids, and either function clears both.
    const timed = new Map<unknown, Timer>();
    return undoAll([
      patchTimer(recorder, 'timeout', 'setTimeout', 'clearTimeout', timed),
      patchTimer(recorder, 'interval', 'setInterval', 'clearInterval', timed),
      patchTimer(recorder, 'frame', 'requestAnimationFrame', 'cancelAnimationFrame', new Map()),
      patchTimer(recorder, 'idle', 'requestIdleCallback', 'cancelIdleCallback', new Map()),
    ]);
  },
};
