import { here } from '../record/core/causes';
import { TimerQueue, type QueuedTimer } from './timer-queue';
import type { Tools } from './toolkit-call';

/** Replaces `Date` for the application and the play function. `now` gives `undefined` to callers who keep real time. */
function fakeDate(now: () => number | undefined): () => void {
  const RealDate = Date;
  const read = (): number => now() ?? RealDate.now();
  const FakeDate = new Proxy(RealDate, {
    construct: (target, args, subclass) => Reflect.construct(target, args.length ? args : [read()], subclass),
    apply: () => new RealDate(read()).toString(),
    get: (target, key) => (key === 'now' ? read : Reflect.get(target, key)),
  });
  globalThis.Date = FakeDate;
  return () => {
    if (globalThis.Date === FakeDate) globalThis.Date = RealDate;
  };
}

/** Takes over the application's timers, frames and `Date` until the run ends. */
export class VirtualClock {
  readonly queue = new TimerQueue();
  isRunning = false;
  /** The date at virtual time 0. */
  private epoch = Date.now();

  constructor({ recorder, run }: Tools) {
    const { natives } = recorder;
    const handedBack = new Map<QueuedTimer, number>();
    let isOver = false;
    const restoreDate = fakeDate(() => {
      const { owner } = here(recorder);
      return isOver || owner === 'tool' || owner === 'mock' ? undefined : this.epoch + this.queue.now;
    });

    run.virtualTimers = (type, delay, fire) => {
      const timer = this.queue.add(type, delay, fire);
      return () => {
        this.queue.remove(timer);
        natives.clearTimeout(handedBack.get(timer));
      };
    };
    // Timers that are already running start over, so that a test does not depend on how long the render took.
    for (const work of run.work) work.virtualize?.();

    // A library may share one timer or frame loop among all stories, and would wait for it forever.
    function handBack(timer: QueuedTimer, delay: number): void {
      const fire = (): void => {
        if (timer.type === 'interval') handBack(timer, timer.delay);
        timer.fire(natives.now());
      };
      handedBack.set(timer, natives.setTimeout(fire, delay));
    }
    run.on('end', () => {
      isOver = true;
      restoreDate();
      for (const timer of this.queue.pending) {
        this.queue.remove(timer);
        handBack(timer, timer.due - this.queue.now);
      }
    });
  }

  setDate(time: number): void {
    this.epoch = time - this.queue.now;
  }
}
