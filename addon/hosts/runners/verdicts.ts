import { ACT_FLAG, actFlag } from '../../record/core/act-flag';
import { watchProperty } from '../../record/core/patch';
import type { Recorder } from '../../record/core/recorder';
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

  /** The flag was off before the test began, and neither for a wait nor at the test's own word. */
  private wasOff: boolean;

  /** `earlierWaits` are the lists of those that earlier tests have left open. */
  constructor(
    private readonly run: Recording,
    private readonly contexts: Recorder['contexts'],
    private readonly earlierWaits: Recording['waits'][],
  ) {
    run.verdict = () => this.now();
    this.wasOff = actFlag() === false && !this.isWaiting();
  }

  /** The test's function is about to be called. */
  onBegin(): void {
    const { run, contexts } = this;
    this.wasOff = actFlag() === false && !this.isWaiting();
    if (!this.wasOff) return;
    const stop = watchProperty(globalThis as Record<string, unknown>, ACT_FLAG, (flag, previous) => {
      if (flag === false && previous === false && contexts.get()?.owner === 'play') this.wasOff = false;
    });
    run.on('end', stop);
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

  private isWaiting(): boolean {
    return [this.run.waits, ...this.earlierWaits].flat().some(({ unknownToReact }) => !unknownToReact);
  }

  private now(): Verdict {
    const { run } = this;
    const flag = actFlag();
    if (!flag) {
      // A test that turns the flag off for a while does what a wait does.
      if (this.isWaiting() || (flag === false && !this.wasOff)) return 'awaited';
      this.wasSilent = true;
    }
    if (run.play === 'over') return 'late';
    if (run.runningSteps > 0) {
      this.since = undefined;
    } else if (this.since === undefined) {
      this.since = run.events.length + 1;
      nextTick(() => (this.since = undefined));
    }
    return 'unguarded';
  }
}
