import { describeEvent } from '../../trace/describe';
import type { EventOf } from '../../trace/events';
import { here, startedIn, UNKNOWN } from '../origin';
import { active, observe, type Recording, type Work } from '../recording';
import { follow, lazily, leftoverOf, scopes, type Scope } from '../scope';
import { captureStack, type Site } from '../site';
import { beginForeignWait } from './steps';
import { countInChain, isWaitPoll, onlyResolves, ownerOf, type TimerCallback, type TimerType } from './timer-kinds';

type Start = (callback: unknown, ...rest: unknown[]) => number;

interface Timer {
  /** Records a tick, and gives the scope that the callback runs in. */
  fire(): Scope;
  cleared?(): void;
  /** Set if a virtual clock may take the timer over. */
  recorded?: { run: Recording; event: EventOf<'timer'>; work: Work };
  /** How much longer it should wait, asked when it is due. */
  postpone?(): number;
  /** Cancels what has taken the place of the browser's timer. */
  cancelSubstitute?: () => void;
}

/** Frames and polls are alike: a few of their stacks say all there is to say. */
const SHALLOW_STACK = 4;

function recordTimer(
  run: Recording,
  parent: Scope,
  type: TimerType,
  delay: number,
  sleep: boolean,
  source: string,
  start: Start,
): Timer {
  const { repeats, ...counted } =
    parent.owner === 'play' && sleep
      ? { timers: undefined, deferrals: undefined, repeats: false }
      : countInChain(parent, type, delay, source);
  const site: Site = { called: captureStack(start, repeats ? SHALLOW_STACK : undefined) };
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
  const realTime = parent.realTime || (parent === UNKNOWN && (run.play === 'over' || run.closed));
  const scope = follow(parent, {
    owner: playSleeps ? 'play' : 'app',
    run: key,
    cause: () => event,
    ...counted,
    repeating,
    realTime,
    leftover: leftoverOf(parent, {
      lineage: key.lineage,
      work: type,
      label: describeEvent(event),
      component: event.component,
      site,
    }),
  });
  const end = (outcome: 'fired' | 'cleared'): void => {
    if (active.run?.key !== key) return;
    active.run.work.delete(work);
    active.run.change(event, { end: active.run.now(), outcome });
  };
  return {
    recorded: playSleeps || realTime ? undefined : { run, event, work },
    cleared: () => end('cleared'),
    fire() {
      // The virtual clock hands its timers back to real time when the story ends. That is no leak of the story's.
      if (event.virtual && active.run?.key !== key) return { owner: 'app', stale: true };
      if (type !== 'interval') end('fired');
      else if (active.run?.key === key) active.run.change(event, { ticks: (event.ticks ?? 0) + 1 });
      return scope;
    },
  };
}

/** A timer that a module started as it loaded. It joins whichever story it does something in. */
function strayTimer(type: TimerType, delay: number): Timer {
  let scope = UNKNOWN;
  return {
    fire() {
      const { run } = active;
      if (run && scope.run !== run.key) {
        const once = type !== 'interval';
        const cause = lazily(() =>
          observe('timer', (now) =>
            now.add('timer', { type, delay, ...(once && { end: now.now(), outcome: 'fired' }) }),
          ),
        );
        scope = { owner: 'app', run: run.key, cause, repeating: !once };
      }
      return scope;
    },
  };
}

function describeTimer(type: TimerType, callback: TimerCallback, delay: number, start: Start): Timer {
  const scope = here();
  const unrecorded = (owner = scope.owner): Timer => ({
    fire: () => ({ ...scope, owner, fiber: undefined, carrier: false }),
  });
  if (!active.run) return scope === UNKNOWN ? strayTimer(type, delay) : unrecorded();
  const timer = observe('timer', (run): Timer => {
    if (isWaitPoll(type, callback) && !scope.step) return beginForeignWait(run, scope, start);
    const source = Function.prototype.toString.call(callback);
    const owner = ownerOf(scope, callback, source, start);
    const { step } = scope;
    if (step && run.grace && callback.name === 'handleTimeout') {
      return { ...unrecorded(), postpone: () => observe('timer', (now) => now.grace?.(step)) ?? 0 };
    }
    scope.onDelay?.(delay);
    if (owner === 'tool' || owner === 'msw' || scope.stale) return unrecorded(owner);
    return recordTimer(run, scope, type, delay, type === 'timeout' && onlyResolves(callback, source), source, start);
  });
  return timer ?? unrecorded();
}

function patchTimer(type: TimerType, startName: string, cancelName: string, live: Map<unknown, Timer>): void {
  const nativeStart = Reflect.get(window, startName) as Start | undefined;
  const nativeCancel = Reflect.get(window, cancelName) as (id: unknown) => void;
  if (!nativeStart) return;

  const start: Start = (callback, ...rest) => {
    if (typeof callback !== 'function') return nativeStart(callback, ...rest);
    const timed = type === 'timeout' || type === 'interval';
    const delay = timed ? Math.max(0, Number(rest[0]) | 0) : 0;
    const timer = describeTimer(type, callback as TimerCallback, delay, start);
    const fire = (...args: unknown[]): void => {
      const more = timer.postpone?.() ?? 0;
      if (more > 0) {
        const later = nativeStart(fire, more);
        timer.cancelSubstitute = () => nativeCancel(later);
        return;
      }
      if (type !== 'interval') live.delete(id);
      scopes.within(timer.fire(), () => Reflect.apply(callback, timed ? window : undefined, args));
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
        const current = active.run;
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

  Reflect.set(window, startName, Object.defineProperty(start, 'name', { value: startName }));
  Reflect.set(window, cancelName, Object.defineProperty(cancel, 'name', { value: cancelName }));
}

export function installTimerProbe(): void {
  // Timeouts and intervals share their ids, and either function clears both.
  const timed = new Map<unknown, Timer>();
  patchTimer('timeout', 'setTimeout', 'clearTimeout', timed);
  patchTimer('interval', 'setInterval', 'clearInterval', timed);
  patchTimer('frame', 'requestAnimationFrame', 'cancelAnimationFrame', new Map());
  patchTimer('idle', 'requestIdleCallback', 'cancelIdleCallback', new Map());
}
