import type { TraceEvent } from '../trace/events';
import { eventsOf } from '../trace/queries';
import type { StallPoint } from '../trace/schedule-changes';
import { isRealTimeout, nameStep, nameTimer } from '../trace/schedule-names';
import { isCheck, type Graph, type Step, type Timer } from './graph';
import type { CandidateSchedule } from './candidate-schedule';
import { LONGEST_STALL } from './plan-pauses';

/** Longer than React's time slice, and than a 0 ms timer takes to fall due. */
const ONE_TASK = 8;
/** Allows for timing differences between runs. */
const MARGIN = 15;
/** Timers that fire this close together usually show in one commit. */
const SAME_COMMIT_MS = 8;
/** A story can set thousands of timers, and a hunt has runs for only a few schedules. */
const MAX_TIMERS = 12;

function stall(rank: number, at: StallPoint, ms: number): CandidateSchedule[] {
  const rounded = ms <= ONE_TASK ? ms : Math.ceil(ms / 5) * 5;
  return rounded <= LONGEST_STALL + 2 * MARGIN ? [{ rank, schedule: [{ type: 'stall', at, ms: rounded }] }] : [];
}

const endOf = ({ end }: Step | Timer): number => end ?? Infinity;

const during = (event: TraceEvent, span: Step | Timer): boolean => event.id > span.id && event.at <= endOf(span);

const realTimeouts = ({ timers }: Graph): Timer[] => timers.filter(isRealTimeout);

const sleepsOf = ({ trace }: Graph): Timer[] =>
  eventsOf(trace, 'timer').filter(({ sleep, awaited, virtual }) => (sleep || awaited) && !virtual);

/** Makes a wait end before the passive effects of the commit that it waited for. */
export function commitStalls({ trace, steps }: Graph): CandidateSchedule[] {
  const isOutsideAct = eventsOf(trace, 'update').some(({ verdict }) => verdict !== 'act' && verdict !== 'free');
  return isOutsideAct && steps.some(({ type }) => type === 'wait' || type === 'user-event')
    ? stall(0, { on: 'commit' }, ONE_TASK)
    : [];
}

/** Lets a debounce run out between two keys. */
export function keyStalls(graph: Graph): CandidateSchedule[] {
  const typing = graph.steps.filter(({ type, name }) => type === 'user-event' && /\.(type|keyboard)$/.test(name));
  return typing.flatMap((step) => {
    const cleared = realTimeouts(graph).find(
      (timer) => during(timer, step) && timer.delay > 0 && timer.outcome === 'cleared' && endOf(timer) <= endOf(step),
    );
    return cleared ? stall(0, { on: 'key', step: nameStep(graph.trace, step) }, cleared.delay + MARGIN) : [];
  });
}

/** Makes a sleep end right after a timer that it was meant to cover, or before later work has begun. */
export function sleepStalls(graph: Graph): CandidateSchedule[] {
  const { trace, effectsOf } = graph;
  const dueOf = ({ at, delay }: Timer): number => at + delay;
  return sleepsOf(graph).flatMap((sleep) => {
    const covered = realTimeouts(graph).filter(
      (timer) =>
        timer !== sleep && timer.outcome === 'fired' && endOf(timer) >= sleep.at && endOf(timer) <= endOf(sleep),
    );
    // Stalling at the first timer leaves the most work unfinished, and stalling at the last needs the shortest stall.
    const relevant = covered.filter((timer) => effectsOf(timer).length > 0 || timer.promise);
    const behindTimers = [...new Set([relevant[0], relevant.at(-1)])].flatMap((timer) => {
      if (!timer) return [];
      // The timer fired during the sleep, even if it was overdue by then, so no stall needs to outlast the sleep.
      const gap = Math.min(sleep.delay, Math.max(0, dueOf(sleep) - dueOf(timer)));
      // In another run the sleep may begin later, but the timer never fires before that.
      const room = Math.max(0, Math.min(2 * MARGIN, sleep.delay - gap, LONGEST_STALL - gap));
      return stall(0, { on: 'fire', timer: nameTimer(trace, timer, 'fire') }, gap + room + ONE_TASK);
    });
    const hasLaterWork = trace.events.some(
      (event) => /^(timer|update|task|request)$/.test(event.kind) && during(event, sleep),
    );
    const atOnce = stall(2, { on: 'set', timer: nameTimer(trace, sleep, 'set') }, sleep.delay + ONE_TASK);
    return [...behindTimers, ...(hasLaterWork ? atOnce : [])];
  });
}

/** Separates two timers that normally fire together, so that a wait may see the result of only the first. */
export function splitStalls(graph: Graph): CandidateSchedule[] {
  const { trace, steps, effectsOf } = graph;
  const shown = realTimeouts(graph)
    .filter(
      (timer) => timer.outcome === 'fired' && timer.delay > 0 && effectsOf(timer).some(({ kind }) => kind === 'update'),
    )
    .filter((timer) =>
      steps.some((step) => step.type === 'wait' && step.at <= endOf(timer) && endOf(timer) <= endOf(step)),
    )
    .slice(0, MAX_TIMERS);
  return shown.flatMap((timer, at) => {
    const previous = shown[at - 1];
    const isClose = previous && Math.abs(endOf(timer) - endOf(previous)) <= SAME_COMMIT_MS;
    return isClose ? stall(1, { on: 'set', timer: nameTimer(trace, previous, 'set') }, 4 * MARGIN) : [];
  });
}

/** Lets a timer fire before a check that normally comes first. That can only happen while the test awaits something. */
export function earlyTimerStalls(graph: Graph): CandidateSchedule[] {
  const { trace, steps } = graph;
  const awaited = steps.filter(({ type }) => type === 'wait' || type === 'user-event');
  const timers = realTimeouts(graph).filter(({ delay }) => delay > 0 && delay <= LONGEST_STALL);
  return timers.slice(0, 3 * MAX_TIMERS).flatMap((timer) => {
    const check = steps.findLast((step) => isCheck(step) && during(step, timer) && step.at < endOf(timer));
    const last = check && awaited.findLast((step) => endOf(step) <= check.at && endOf(step) >= timer.at);
    if (!last) return [];
    const step = nameStep(trace, last);
    if (last.id > timer.id) return stall(1, { on: 'step', step }, timer.delay + MARGIN);
    // It was set inside that step, so the stall has to follow it there.
    return stall(1, { on: 'set', timer: nameTimer(trace, timer, 'set') }, timer.delay + MARGIN);
  });
}
