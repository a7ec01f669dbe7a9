import type { EventOf } from '../trace/events';

export interface QueuedTimer {
  type: EventOf<'timer'>['type'];
  delay: number;
  due: number;
  fire: (time: number) => void;
}

/** One frame at 60 Hz, in whole milliseconds. */
const FRAME = 16;

/** Timers on a clock that advances only on request. Timers that are due together fire in the order they were set. */
export class TimerQueue {
  now = 0;
  private readonly timers = new Set<QueuedTimer>();

  get pending(): QueuedTimer[] {
    return [...this.timers];
  }

  add(type: QueuedTimer['type'], delay: number, fire: QueuedTimer['fire']): QueuedTimer {
    const timer = { type, delay, due: 0, fire };
    this.arm(timer);
    return timer;
  }

  remove(timer: QueuedTimer): void {
    this.timers.delete(timer);
  }

  peek(): QueuedTimer | undefined {
    let first: QueuedTimer | undefined;
    for (const timer of this.timers) if (!first || timer.due < first.due) first = timer;
    return first;
  }

  /** Moves time to the timer and takes it off the queue. An interval is set again. */
  take(timer: QueuedTimer): void {
    this.now = Math.max(this.now, timer.due);
    this.timers.delete(timer);
    if (timer.type === 'interval') this.arm(timer);
  }

  private arm(timer: QueuedTimer): void {
    if (timer.type === 'frame' || timer.type === 'idle') timer.due = (Math.floor(this.now / FRAME) + 1) * FRAME;
    else timer.due = this.now + Math.max(timer.delay, timer.type === 'interval' ? 1 : 0);
    this.timers.add(timer);
  }
}
