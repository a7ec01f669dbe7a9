import { currentContext } from '../record/core/causes';
import { follow } from '../record/core/context';
import { undoAll, type Undo } from '../record/core/patch';
import { fakeAbortTimeout, fakeNow } from './fake-time';
import { PlaySleeps } from './play-sleeps';
import { TimerQueue, type QueuedTimer } from './timer-queue';
import type { Tools } from './toolkit-call';

/** The events that show that a user has started to interact with a story. */
const USE = ['pointerdown', 'keydown', 'beforeinput'];

/**
 * Takes over the application's timers, animation frames and `Date`. It stops when the run ends, or when a user
 * interacts with the story after its play function.
 */
export class VirtualClock {
  readonly queue = new TimerQueue();
  readonly sleeps: PlaySleeps;
  isRunning = false;
  /** The date at virtual time 0. */
  private epoch = Date.now();
  /** The real time at which the clock started to run by itself again. */
  private resumedAt?: number;
  private lastFrameZero = -Infinity;
  private readonly handedBack = new Map<QueuedTimer, number>();

  constructor(private readonly tools: Tools) {
    const { recorder, run } = tools;
    const { queue } = this;
    this.sleeps = new PlaySleeps(tools);
    let isOver = false;
    const restore = undoAll([
      fakeNow(() => {
        const { owner } = currentContext(recorder);
        return isOver || owner === 'tool' || owner === 'mock' ? undefined : this.epoch + this.elapsed();
      }),
      fakeAbortTimeout((delay, abort) => {
        const context = currentContext(recorder);
        if (context.owner === 'play')
          this.sleeps.realWaitUntil = Math.max(this.sleeps.realWaitUntil, run.now() + delay);
        if (isOver || !run.virtualTimers || context.owner !== 'app' || context.realTime) return false;
        queue.add('timeout', delay, () => recorder.contexts.within(follow(context, { stale: isOver }), abort));
        return true;
      }),
      ...(run.runner ? [] : USE.map((type) => this.resumeOn(type))),
    ]);

    run.virtualTimers = (type, delay, fire, { event, isSetByPlay }) => {
      const timer = queue.add(type, delay, fire);
      if (isSetByPlay && event?.kind === 'timer') {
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
    // Running timers restart with their full delay, so that a test does not depend on how long the render took.
    for (const work of run.work) work.virtualize?.();

    // Return the timers to real time. A library that shares one timer or frame loop among stories would otherwise hang.
    run.on('end', () => {
      isOver = true;
      restore();
      this.handAllBack();
    });
  }

  setDate(time: number): void {
    this.epoch = time - this.elapsed();
  }

  /** The frame timestamp at virtual time 0. It keeps up with `performance.now()`, which animations compare it with. */
  frameZero(): number {
    return (this.lastFrameZero = Math.max(this.lastFrameZero, this.tools.recorder.natives.now() - this.queue.now));
  }

  private elapsed(): number {
    const { resumedAt, queue, tools } = this;
    return queue.now + (resumedAt === undefined ? 0 : Math.floor(tools.recorder.natives.now() - resumedAt));
  }

  /** Resumes real time on user input. Nothing advances the clock for a user, so a debounce would never fire. */
  private resumeOn(type: string): Undo {
    const { recorder, run } = this.tools;
    const resume = ({ isTrusted }: Event): void => {
      if (!isTrusted || !run.virtualTimers || !(run.play === 'over' || run.closed)) return;
      this.resumedAt = recorder.natives.now();
      run.virtualTimers = undefined;
      this.handAllBack();
    };
    recorder.asTooling(() => addEventListener(type, resume, true));
    return () => removeEventListener(type, resume, true);
  }

  private handAllBack(): void {
    for (const timer of this.queue.pending) this.handBack(timer, timer.due - this.queue.now);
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
