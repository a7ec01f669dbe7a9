import type { Gate } from '../core/delays';
import type { Timer } from './recorded-timer';

type Fire = (this: unknown, ...args: unknown[]) => void;

/** Calls back in the next turn of the event loop, or in the next frame. Returns a function that cancels that. */
export type Again = (callback: (...args: unknown[]) => void) => () => void;

/** Wraps a timer's callback, so that it runs only once the gate opens. An interval skips its ticks until then. */
export function behindGate(gate: Gate, timer: Timer, fire: Fire, again: Again): Fire {
  let cancel: (() => void) | undefined;
  timer.leaveGate = () => {
    cancel?.();
    gate.drop();
  };
  timer.askNow = () => {
    cancel?.();
    cancel = undefined;
    due();
  };
  function due(this: unknown, ...args: unknown[]): void {
    if (cancel) return;
    if (gate.opens()) return fire.apply(this, args);
    cancel = again((...frameTime) => {
      cancel = undefined;
      due.apply(this, frameTime.length > 0 ? frameTime : args);
    });
  }
  return due;
}
