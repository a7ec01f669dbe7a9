// `delay the test`: whenever the test gives way, the work that is under way gets to go first.
import type { Gate } from '../record/core/delays';
import { runningWork } from '../record/core/idle';
import type { Work } from '../record/core/work';
import type { EventOf } from '../trace/events';
import { LONGEST_STALL, type ChangeOf } from '../trace/schedule-changes';
import { TICK } from './log';
import { canPauseAfter } from './pauses';
import type { Delaying, Ticket } from './ticket';

/** The work of a page is done when nothing has been under way in so many checks in a row. */
const QUIET_TICKS = 3;

export class LateTest {
  private readonly entries: { change: ChangeOf<'delay'>; isIn(): boolean }[];
  /** What has gone first during the latest step. Each length of timer does so once, so that a long text stays quick. */
  private turn?: { step: unknown; delays: Set<number>; spent: number };
  private readonly stalled = new WeakMap<Ticket, number>();

  constructor(
    private readonly gates: Delaying,
    changes: ChangeOf<'delay'>[],
  ) {
    const { run } = gates.following;
    this.entries = changes.map((change) => ({ change, isIn: gates.test.watchRange(change) }));
    if (!run.runner) run.delays.pauses.add((step) => (canPauseAfter(run, step) ? this.pause(step) : undefined));
  }

  isActive(): boolean {
    const active = this.entries.filter(({ isIn }) => isIn());
    for (const { change } of active) this.gates.following.log.meet(change);
    return active.length > 0 && this.gates.test.state !== 'free';
  }

  /** The machine stands still before the test sets a timer, and before React renders what the test is waiting to see. */
  onStart(ticket: Ticket): void {
    const { test, order, following } = this.gates;
    const isForWait = ticket.what === 'render' && (test.polls.size > 0 || (!test.timer && !following.run.fakeTimers));
    if ((ticket.what !== 'the test' && !isForWait) || !this.isActive() || this.pausesSteps()) return;
    this.stall();
    this.stalled.set(ticket, following.run.now());
    if (isForWait) ticket.place ??= order.placeFor(0);
  }

  /** While the test waits, it also stands still as a timer fires, so other timers come before what that one starts. */
  onRun({ what }: Ticket): void {
    const { test, following } = this.gates;
    if (what === 'timer' && !test.timer && !following.run.fakeTimers && this.isActive() && !this.pausesSteps())
      this.stall();
  }

  /** Work that needs no timer, such as a response or a render in a message task, can take less time than any timer. */
  keeps(ticket: Ticket): boolean {
    const { tickets, following } = this.gates;
    const { run } = following;
    const since = this.stalled.get(ticket);
    if (since === undefined || run.now() - since >= this.longest || !this.isActive()) return false;
    const others = [...tickets].filter((other) => other !== ticket);
    // A timer that has to come after this one may be what the other work is waiting for.
    if (others.some(({ kept, place }) => kept && place)) return false;
    if (others.some(({ what, place }) => what === 'render' && !place)) return true;
    const turn = this.currentTurn();
    const isWorking = runningWork(run).some(isFromOutside) && turn.spent < LONGEST_STALL;
    if (isWorking) turn.spent = Math.max(turn.spent, run.now() - since);
    return isWorking;
  }

  /** A page goes on working between two steps of a play function, which may itself be slow to go on. */
  pause(after?: EventOf<'step'>): Promise<void> | undefined {
    const { run, natives, log } = this.gates.following;
    const isUnderWay = this.watchWork();
    if (!this.isActive() || !isUnderWay()) return undefined;
    const since = run.events.at(-1)!.id;
    const end = log.delay(after?.id ?? since);
    return (async () => {
      for (let quiet = 0; quiet < QUIET_TICKS && !log.over; quiet = isUnderWay() ? 0 : quiet + 1)
        await natives.sleep(TICK);
      end();
      log.keep({ what: 'the test', since, until: run.events.at(-1)!.id });
    })();
  }

  /** `delay each step` is more than a slow machine does to a test. The hunt uses it only to get a run that passes. */
  pausesSteps(): boolean {
    return this.isActive() && this.entries.some(({ change, isIn }) => change.what === 'step' && isIn());
  }

  /** A gate for one of the test's own timers, which opens when the work that is due soon has been done. */
  untilWorkIsDone(): Gate {
    const { run, log } = this.gates.following;
    const isUnderWay = this.watchWork();
    const end = log.delay(run.events.at(-1)!.id);
    let quiet = 0;
    const opens = (): boolean => {
      quiet = isUnderWay() ? 0 : quiet + 1;
      return (quiet > QUIET_TICKS || log.over) && (end(), true);
    };
    return { opens, drop: end };
  }

  /** Returns a function that says whether any work is under way that can end within the longest stall from now. */
  private watchWork(): () => boolean {
    const { run, isBusy } = this.gates.following;
    const began = run.now();
    const ticks = new Map<Work, number | undefined>();
    function isDueSoon(work: Work): boolean {
      const { event, due = 0 } = work;
      if (event?.kind !== 'timer') return isFromOutside(work);
      if (!ticks.has(work)) ticks.set(work, event.ticks);
      if (event.delay > LONGEST_STALL || (event.at > began && event.repeats)) return false;
      return event.type === 'interval' ? ticks.get(work) === event.ticks : due <= began + LONGEST_STALL;
    }
    return () => run.now() - began < LONGEST_STALL && (isBusy() || runningWork(run).some(isDueSoon));
  }

  /** Lets the timers that are due soon fall due. */
  private stall(): void {
    const { order, tickets } = this.gates;
    const turn = this.currentTurn();
    const overdue = [...tickets].filter(
      ({ what, place, timer }) =>
        (what === 'timer' || what === 'frame') &&
        place &&
        timer!.delay <= LONGEST_STALL &&
        place.due - order.now <= this.longest - turn.spent &&
        !turn.delays.has(timer!.delay),
    );
    for (const { timer } of overdue) if (timer!.delay > 0) turn.delays.add(timer!.delay);
    const until = Math.max(order.now, ...overdue.map(({ place }) => place!.due));
    turn.spent += until - order.now;
    order.stallUntil(until);
  }

  private get longest(): number {
    return Math.min(LONGEST_STALL, ...[...this.gates.test.limits].map(({ ms }) => ms / 2));
  }

  private currentTurn(): NonNullable<LateTest['turn']> {
    const { step } = this.gates.test;
    if (!this.turn || this.turn.step !== step) this.turn = { step, delays: new Set(), spent: 0 };
    return this.turn;
  }
}

/** A request, a body that is being read, a file and the like. A mock's promise may be one that only the test settles. */
const isFromOutside = ({ event, call, openEnded }: Work): boolean =>
  call !== undefined || event?.kind === 'request' || (event?.kind === 'task' && event.type !== 'mock' && !openEnded);
