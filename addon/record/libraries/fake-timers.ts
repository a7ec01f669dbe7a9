// Jest and Vitest use `@sinonjs/fake-timers`. Each fake global has a `clock` property, and calls that clock's method.
import { patchMethod } from '../core/patch';
import type { Recorder } from '../core/recorder';
import { runStep } from '../core/steps';

type Clock = Record<string, (...args: unknown[]) => unknown>;

/** Maps the clock's methods to the names by which a test calls them. */
const MOVES = {
  tick: 'advanceTimersByTime',
  next: 'advanceTimersToNextTimer',
  runAll: 'runAllTimers',
  runToLast: 'runOnlyPendingTimers',
  runToFrame: 'advanceTimersToNextFrame',
};

const TIMERS = ['setTimeout', 'setInterval', 'requestAnimationFrame'];

export const fakeClock = (): Clock | undefined =>
  TIMERS.map((name) => (Reflect.get(globalThis, name) as { clock?: Clock } | undefined)?.clock).find(Boolean);

export function nextFakeTimer(): (() => void) | undefined {
  const clock = fakeClock();
  return clock && Number(clock.countTimers!()) > 0 ? () => void clock.next!() : undefined;
}

export function advanceFakeClock(ms: number): boolean {
  if (!nextFakeTimer()) return false;
  fakeClock()!.tick!(ms);
  return true;
}

/** Records each call that advances the clock as a step. `api` is `jest` or `vi`. */
export function watchMoves(recorder: Recorder, clock: Clock, api: string): void {
  for (const [method, called] of Object.entries(MOVES)) {
    for (const suffix of ['', 'Async']) {
      const name = `${api}.${called}${suffix}`;
      patchMethod(clock, method + suffix, (original) => {
        return function (...args) {
          if (recorder.run) recorder.run.clockMovedAt = recorder.run.now();
          return runStep(
            recorder,
            (run) => ({ type: 'timers', name, label: `${name}(${args.map((arg) => run.preview(arg)).join(', ')})` }),
            () => original.apply(this, args),
          );
        };
      });
    }
  }
}
