import { actFlag } from '../../record/core/act-flag';
import type { Recording } from '../../record/core/recording';
import type { UpdateEvent } from '../../trace/events';
import type { Verdict } from '../../trace/verdict';

const { nextTick } = process;

/** Judges the updates outside `act` as React does: by its flag, wherever that says anything. */
export class Verdicts {
  /** An update was a problem, and React could not warn of it. */
  wasSilent = false;
  /** The id of the first event since which nothing but microtasks has run, if an update has been `unguarded` since. */
  private since?: number;

  constructor(private readonly run: Recording) {
    run.verdict = () => this.now();
    run.restingFlag = actFlag();
  }

  /**
   * A runner learns that a test has returned only some microtasks later. What landed in those, with nothing of the
   * test's after it, was late.
   */
  onReturn(): void {
    const { run, since = Infinity } = this;
    for (const event of run.events.toReversed()) {
      if (event.id < since || event.kind === 'step' || event.kind === 'act') return;
      if (event.kind !== 'update' || event.verdict !== 'unguarded') continue;
      if (this.isTestsCall(event)) return;
      run.counts.unguarded--;
      run.counts.late++;
      run.change(event, { verdict: 'late' });
    }
  }

  private isTestsCall({ cause }: UpdateEvent): boolean {
    return cause === undefined || this.run.events[cause - 1]?.kind === 'phase';
  }

  private now(): Verdict {
    const { run } = this;
    const flag = actFlag();
    if (!flag) {
      const isWaiting = run.waits.some(({ unknownToReact }) => !unknownToReact);
      if (isWaiting || (flag === false && run.restingFlag !== false)) return 'awaited';
      this.wasSilent = true;
    }
    if (run.play === 'over') return 'late';
    if (this.since === undefined) {
      this.since = run.events.length + 1;
      nextTick(() => (this.since = undefined));
    }
    return 'unguarded';
  }
}
