import { currentContext } from '../core/causes';
import { lazily, UNKNOWN, type Context } from '../core/context';
import type { Gate, TimerRole } from '../core/delays';
import { unrecordedTimer, type TimerCall } from '../core/library';
import { patchValue, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { renderGate } from '../core/render-gate';
import { captureStack } from '../core/site';
import { isStoryCode } from '../core/tasks';
import { behindGate, type Again } from './gated-timer';
import { recordTimer, TOP_FRAMES, type Timer } from './recorded-timer';

type TimerType = TimerCall['type'];
type Start = (this: unknown, callback: unknown, ...rest: unknown[]) => number;

/** Handles a timer that a module started while loading. It is recorded in any story where it causes an event. */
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
  entryPoint: Start,
  isFake: boolean,
): Timer {
  const context = currentContext(recorder);
  if (!recorder.run) return context.unknown ? strayTimer(recorder, type, delay) : unrecordedTimer(context);
  const timer = recorder.observe('timer', (run): Timer | undefined => {
    const top = lazily(() => captureStack(entryPoint, TOP_FRAMES));
    const call = {
      type,
      callback,
      delay,
      context,
      entryPoint,
      isFake,
      top,
      stack: lazily(() => captureStack(entryPoint)),
    };
    const claimed = recorder.askLibraries((library) => library.timer?.(call, run));
    return claimed ?? (isStoryCode(context) ? recordTimer(recorder, run, call) : undefined);
  });
  return timer ?? unrecordedTimer(context);
}

/** The role of a timer that is not recorded. The runner's and the addon's own timers have none. */
function roleIn({ owner, step }: Context): TimerRole | undefined {
  if (owner !== 'tool') return 'work';
  return step && 'test';
}

/** Asks the run's schedule, if it has one, whether it wants to decide when this timer fires. */
function gateOf(recorder: Recorder, timer: Timer, type: TimerType, delay: number): Gate | undefined {
  const askNow = (): void => timer.askNow!();
  if (timer.role === 'render') return renderGate(recorder, { timer: { type, delay }, askNow });
  if (!recorder.run?.delays.gate || type === 'idle') return undefined;
  return recorder.observe('schedule', ({ delays, virtualTimers }) => {
    const context = currentContext(recorder);
    const role = timer.role ?? roleIn(context);
    if (!role || (virtualTimers && timer.recorded)) return undefined;
    return delays.gate!({ role, timer: { type, delay }, event: timer.recorded?.event, step: context.step, askNow });
  });
}

/** Browsers also accept an id as a string, and Node accepts a number instead of its timer object. */
const keyOf = (id: unknown): unknown =>
  typeof id === 'string' || (id && typeof id === 'object' && Symbol.toPrimitive in id) ? Number(id) : id;

function isMisbound(receiver: unknown, cancel: (id: unknown) => void): boolean {
  if (receiver === undefined || receiver === window) return false;
  try {
    cancel.call(receiver, 0);
    return false;
  } catch {
    return true;
  }
}

/** Copies the original's properties. `util.promisify` reads one, and a fake clock needs others to uninstall itself. */
function disguised(replacement: object, original: object, name: string): object {
  for (const key of Reflect.ownKeys(original)) {
    if (!Object.hasOwn(replacement, key) && key !== 'arguments' && key !== 'caller')
      Object.defineProperty(replacement, key, Object.getOwnPropertyDescriptor(original, key)!);
  }
  return Object.defineProperty(replacement, 'name', { value: name });
}

function patchTimer(
  recorder: Recorder,
  owner: object,
  type: TimerType,
  startName: string,
  cancelName: string,
  live: Map<unknown, Timer>,
  again: Again,
): Undo {
  const nativeStart = Reflect.get(owner, startName) as Start | undefined;
  const nativeCancel = Reflect.get(owner, cancelName) as (id: unknown) => void;
  if (!nativeStart) return () => {};
  // The application calls a fake clock through the global function that the clock installed.
  const fake = owner === window ? undefined : (Reflect.get(window, startName) as Start);

  const frameAgain: Again = (callback) => {
    const id = nativeStart(callback);
    return () => nativeCancel(id);
  };

  function start(this: unknown, callback: unknown, ...rest: unknown[]): number {
    // Let the browser's function throw "Illegal invocation" if it was called on another object.
    if (typeof callback !== 'function' || isMisbound(this, nativeCancel))
      return nativeStart!.call(this, callback, ...rest);
    const timed = type === 'timeout' || type === 'interval';
    const delay = timed ? Math.max(0, Number(rest[0]) | 0) : 0;
    const timer = describeTimer(
      recorder,
      type,
      callback as TimerCall['callback'],
      delay,
      fake ?? start,
      owner !== window,
    );
    function fire(this: unknown, ...args: unknown[]): void {
      const more = timer.postpone?.() ?? 0;
      if (more > 0) {
        const later = nativeStart!(fire, more);
        timer.cancelSubstitute = () => nativeCancel(later);
        return;
      }
      if (type !== 'interval') live.delete(keyOf(id));
      const receiver = this ?? (timed && owner === window ? window : undefined);
      const call = (): unknown => Reflect.apply(callback as Start, receiver, args);
      const result = recorder.contexts.within(timer.fire(), call, timer.hops);
      timer.fired?.(result);
    }
    const gate = fake ? undefined : gateOf(recorder, timer, type, delay);
    const id = nativeStart!(gate ? behindGate(gate, timer, fire, timed ? again : frameAgain) : fire, ...rest);
    if (timer.cleared || timer.postpone || gate) live.set(keyOf(id), timer);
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
        timer.leaveGate?.();
        timer.cancelSubstitute = current.virtualTimers(type, delay, (time) => fire(...argumentsAt(time)), work);
        current.change(event, { virtual: true });
      };
      if (run.stop && type === 'timeout')
        work.hurry = () => {
          if (event.virtual) return;
          nativeCancel(id);
          const now = nativeStart!(fire, 0, ...rest.slice(1));
          timer.cancelSubstitute = () => nativeCancel(now);
          work.hurry = undefined;
        };
      if (run.virtualTimers) work.virtualize();
      run.emit('armed', event);
    }
    return id;
  }

  function cancel(this: unknown, id: unknown): void {
    nativeCancel.call(this, id);
    const timer = live.get(keyOf(id));
    live.delete(keyOf(id));
    timer?.cancelSubstitute?.();
    timer?.leaveGate?.();
    timer?.cleared?.();
  }

  return undoAll([
    patchValue(owner, startName, disguised(start, nativeStart, startName)),
    patchValue(owner, cancelName, disguised(cancel, nativeCancel, cancelName)),
  ]);
}

/** Records the timers of the window, or of a fake clock. */
export function watchTimers(recorder: Recorder, owner: object): Undo {
  // Timeouts and intervals share their ids, and `clearTimeout` and `clearInterval` each clear both kinds.
  const timed = new Map<unknown, Timer>();
  const { setTimeout, clearTimeout } = owner as Window;
  const again: Again = (callback) => {
    const id = setTimeout(callback, 0);
    return () => clearTimeout(id);
  };
  return undoAll([
    patchTimer(recorder, owner, 'timeout', 'setTimeout', 'clearTimeout', timed, again),
    patchTimer(recorder, owner, 'interval', 'setInterval', 'clearInterval', timed, again),
    patchTimer(recorder, owner, 'frame', 'requestAnimationFrame', 'cancelAnimationFrame', new Map(), again),
    patchTimer(recorder, owner, 'idle', 'requestIdleCallback', 'cancelIdleCallback', new Map(), again),
  ]);
}

export const timerProbe: Probe = { name: 'timer', install: (recorder) => watchTimers(recorder, window) };
