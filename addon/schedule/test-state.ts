import type { Callback } from '../record/core/delays';
import type { Recording } from '../record/core/recording';
import type { EventOf } from '../trace/events';
import type { StepRange } from '../trace/schedule-changes';
import { findStep } from '../trace/schedule-names';
import type { Place } from './timer-order';

type Step = EventOf<'step'>;

/** The polling interval of a wait whose check has not passed yet. */
export interface Poll extends Callback {
  /** When it is first due. */
  place: Place;
}

/**
 * - `moving`: a timer of the test's own is going to resume it, whatever else happens.
 * - `waiting`: it is in a wait whose check has not passed yet.
 * - `stuck`: it has stood still for some turns of the event loop, so it awaits some other promise.
 * - `unclear`: it may be in either state, as while an `act` scope closes.
 * - `free`: it has ended, or the toolkit is waiting for all work on its behalf.
 */
type State = 'moving' | 'waiting' | 'stuck' | 'unclear' | 'free';

/** Tells whether the test can go on without the work that is under way. */
export class TestState {
  readonly polls = new Set<Poll>();
  /** The test's own timeouts that are running. Unlike a wait's, they cannot be given more time. */
  readonly limits = new Set<{ ms: number }>();
  /** Grows whenever the test does something. */
  progress = 0;
  /** The latest step to begin. */
  step?: Step;
  private stuckAt = -1;
  private readonly timers = new Map<Place, { isSleep: boolean; after?: Step }>();
  private readonly polled = new WeakSet<Step>();

  constructor(private readonly run: Recording) {
    run.on('change', (event) => {
      if (event.kind === 'step' && event.id > (this.step?.id ?? 0)) this.step = event;
      if (event.kind === 'step' || event.kind === 'phase') this.progress++;
    });
  }

  addPoll(poll: Poll): void {
    this.polls.add(poll);
    if (poll.step) this.polled.add(poll.step);
  }

  addTimer(place: Place, { event }: Callback): void {
    this.timers.set(place, { isSleep: event !== undefined, after: this.step });
    this.progress++;
  }

  removeTimer(place: Place): void {
    if (this.timers.delete(place)) this.progress++;
  }

  /** The first timer that is going to resume the test. It cannot be awaiting a sleep that it set before its latest step. */
  get timer(): Place | undefined {
    const awaited = [...this.timers].filter(([, { isSleep, after }]) => !isSleep || after === this.step);
    return awaited.map(([place]) => place).sort((a, b) => a.due - b.due)[0];
  }

  /** A wait whose checks we cannot see, such as `vi.waitFor` or any wait under fake timers. */
  get unseenWait(): Step | undefined {
    return this.run.waits.findLast((step) => step.type === 'wait' && !this.polled.has(step));
  }

  get wait(): Step | undefined {
    return [...this.polls].at(-1)?.step ?? this.unseenWait;
  }

  get state(): State {
    const { play, waits } = this.run;
    if (play === 'over' || waits.some(({ type }) => type === 'toolkit')) return 'free';
    if (this.polls.size > 0) return 'waiting';
    if (this.timer) return 'moving';
    if (this.unseenWait) return 'waiting';
    return this.stuckAt === this.progress ? 'stuck' : 'unclear';
  }

  markStuck(): void {
    this.stuckAt = this.progress;
  }

  /** Returns a function that says whether the test is within this range of steps now. */
  watchRange({ from, until }: StepRange): () => boolean {
    let [seen, isIn] = [-1, false];
    return () => {
      if (seen === this.progress) return isIn;
      seen = this.progress;
      const hasBegun = !from || findStep(this.run, from) !== undefined;
      return (isIn = hasBegun && (!until || findStep(this.run, until)?.end === undefined));
    };
  }
}
