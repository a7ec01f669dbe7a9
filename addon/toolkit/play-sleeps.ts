import { nextMicrotask } from '../record/core/async-context';
import { oneOffWork } from '../record/core/idle';
import { isInExecutor } from '../record/core/callers';
import type { EventOf } from '../trace/events';
import { eventById, eventsOf } from '../trace/queries';
import type { Tools } from './toolkit-call';

type Timer = EventOf<'timer'>;

/** If the play function is idle for this long with nothing else to wait for, we assume that it awaits its own timer. */
const STALL = 1_000;

/** Moves timers that the play function awaits back to real time, since nothing would advance the virtual clock. */
export class PlaySleeps {
  private readonly deciding = new Set<Promise<void>>();
  /** Until this time, the play function has a real-time wait that does not appear in the trace. */
  realWaitUntil = 0;

  constructor(private readonly tools: Tools) {}

  /** `toRealTime` takes the timer off the virtual clock, and fires it after `delay` real milliseconds. */
  check(timer: Timer, toRealTime: (delay: number) => void): void {
    const { recorder, run } = this.tools;
    const timeLeft = (): number => Math.max(0, timer.at + timer.delay - run.now());
    const decide = async (): Promise<void> => {
      // The `await` comes after the timer is set.
      await new Promise<void>(nextMicrotask);
      const located = run.siteOf(timer)?.awaits && (eventById(await run.traceSoFar!(), timer.id) as Timer | undefined);
      // A timer that is missing from the trace belongs to Testing Library.
      const isAwaited = run.siteOf(timer)?.awaits && (!located || located.awaited);
      if (isAwaited) toRealTime(timeLeft());
      else if (isInExecutor(run.siteOf(timer)?.called ?? {}))
        this.whenStalled(timer, timeLeft() + STALL, () => toRealTime(0));
    };
    const decided = recorder.asTooling(decide).finally(() => this.deciding.delete(decided));
    this.deciding.add(decided);
  }

  /** Resolves when all pending checks have finished. Returns undefined if there are none. */
  decided(): Promise<unknown> | undefined {
    return this.deciding.size ? Promise.allSettled(this.deciding) : undefined;
  }

  /** Handles a promise that the play function stores and awaits only later. */
  private whenStalled(timer: Timer, delay: number, then: () => void): void {
    const { recorder, run } = this.tools;
    recorder.natives.setTimeout(() => {
      if (recorder.run !== run || run.play === 'over' || run.closed || timer.end !== undefined) return;
      const quietSince = run.now() - STALL;
      const isBusy =
        run.paused > 0 ||
        this.realWaitUntil > quietSince ||
        oneOffWork(run).length > 0 ||
        eventsOf(run, 'timer').some((other) => run.siteOf(other)?.onlySettles && (other.end ?? 0) > quietSince) ||
        eventsOf(run, 'step').some(({ type, end = Infinity }) => type !== 'group' && end > quietSince);
      if (isBusy) this.whenStalled(timer, STALL / 4, then);
      else then();
    }, delay);
  }
}
