import { ACT_FLAG, actFlag } from '../../record/core/act-flag';
import { watchProperty } from '../../record/core/patch';
import type { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import type { UpdateEvent } from '../../trace/events';
import type { Verdict } from '../../trace/verdict';

const { nextTick } = process;

/** Judges updates outside `act` as React does, by reading the act flag wherever the flag is meaningful. */
export class Verdicts {
  /** An update was a problem, but React could not warn about it. */
  wasSilent = false;
  /** The id of the first `unguarded` update in the current batch of microtasks, if there is one. */
  private since?: number;

  /** The act flag was off before the test began, and neither a wait nor the test itself turned it off. */
  private wasOff: boolean;

  /** `earlierWaits` holds the waits that earlier tests left open, with one list for each test. */
  constructor(
    private readonly run: Recording,
    private readonly contexts: Recorder['contexts'],
    private readonly earlierWaits: Recording['waits'][],
  ) {
    run.verdict = () => this.now();
    this.wasOff = actFlag() === false && !this.isWaiting();
  }

  /** Call this just before the test function. */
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
   * A runner learns that a test has returned only a few microtasks later. An update in those microtasks was really
   * late, unless more of the test's own code ran after it.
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
      // A test that turns the act flag off for a while has the same effect as a wait.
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
