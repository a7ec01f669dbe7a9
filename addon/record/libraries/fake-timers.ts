// Jest's and Vitest's fake timers are `@sinonjs/fake-timers`: each fake global calls the method of a `clock` that it carries.
import { patchMethod } from '../core/patch';
import type { Recorder } from '../core/recorder';
import { runStep } from '../core/steps';

type Clock = Record<string, (...args: unknown[]) => unknown>;

/** The clock's methods, by the names that a test calls them under. */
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

/** Makes a step of each call that moves the clock. `api` is `jest` or `vi`. */
export function watchMoves(recorder: Recorder, clock: Clock, api: string): void {
  for (const [method, called] of Object.entries(MOVES)) {
    for (const suffix of ['', 'Async']) {
      const name = `${api}.${called}${suffix}`;
      patchMethod(clock, method + suffix, (original) => {
        return function (...args) {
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
