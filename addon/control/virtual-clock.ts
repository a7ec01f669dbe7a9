import { here } from '../record/core/causes';
import { follow } from '../record/core/context';
import { undoAll } from '../record/core/patch';
import { fakeAbortTimeout, fakeNow } from './fake-time';
import { PlaySleeps } from './play-sleeps';
import { TimerQueue, type QueuedTimer } from './timer-queue';
import type { Tools } from './toolkit-call';

/** Takes over the application's timers, frames and `Date` until the run ends. */
export class VirtualClock {
  readonly queue = new TimerQueue();
  readonly sleeps: PlaySleeps;
  isRunning = false;
  /** The date at virtual time 0. */
  private epoch = Date.now();
  private lastFrameZero = -Infinity;
  private readonly handedBack = new Map<QueuedTimer, number>();

  constructor(private readonly tools: Tools) {
    const { recorder, run } = tools;
    const { queue } = this;
    this.sleeps = new PlaySleeps(tools);
    let isOver = false;
    const restore = undoAll([
      fakeNow(() => {
        const { owner } = here(recorder);
        return isOver || owner === 'tool' || owner === 'mock' ? undefined : this.epoch + queue.now;
      }),
      fakeAbortTimeout((delay, abort) => {
        const context = here(recorder);
        if (context.owner === 'play')
          this.sleeps.realWaitUntil = Math.max(this.sleeps.realWaitUntil, run.now() + delay);
        if (isOver || context.owner !== 'app' || context.realTime) return false;
        queue.add('timeout', delay, () => recorder.contexts.within(follow(context, { stale: isOver }), abort));
        return true;
      }),
    ]);

    run.virtualTimers = (type, delay, fire, { event, isPlays }) => {
      const timer = queue.add(type, delay, fire);
      if (isPlays && event?.kind === 'timer') {
        this.sleeps.check(event, (left) => {
          if (!queue.pending.includes(timer)) return;
          run.change(event, { virtual: undefined });
          this.handBack(timer, left);
        });
      }
      return () => {
        queue.remove(timer);
        recorder.natives.clearTimeout(this.handedBack.get(timer));
      };
    };
    // Timers that are already running start over, so that a test does not depend on how long the render took.
    for (const work of run.work) work.virtualize?.();

    // A library may share one timer or frame loop among all stories, and would wait for it forever.
    run.on('end', () => {
      isOver = true;
      restore();
      for (const timer of queue.pending) this.handBack(timer, timer.due - queue.now);
    });
  }

  setDate(time: number): void {
    this.epoch = time - this.queue.now;
  }

  /** A frame's time at virtual time 0. Animations compare it with `performance.now()`, so it keeps up with that. */
  frameZero(): number {
    return (this.lastFrameZero = Math.max(this.lastFrameZero, this.tools.recorder.natives.now() - this.queue.now));
  }

  private handBack(timer: QueuedTimer, delay: number): void {
    const { natives } = this.tools.recorder;
    const fire = (): void => {
      if (timer.type === 'interval') this.handBack(timer, timer.delay);
      timer.fire(Math.max(natives.now(), this.lastFrameZero + this.queue.now));
    };
    this.queue.remove(timer);
    this.handedBack.set(timer, natives.setTimeout(fire, delay));
  }
}
