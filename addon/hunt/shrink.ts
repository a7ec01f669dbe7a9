import { eventsOf } from '../trace/queries';
import { formatChange, SCHEDULE_LIMITS, type Change, type Schedule } from '../trace/schedule';
import { isAboutResponse } from '../trace/schedule-changes';
import { findRequest, nameRequest, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { isAction } from './graph';

/** A schedule, and a run that failed under it. */
export interface FailingRun {
  schedule: Schedule;
  trace: Trace;
}

/** Runs a schedule. Resolves to its trace if that fails in the way that is being looked into. */
export type Attempt = (schedule: Schedule) => Promise<Trace | undefined>;

/**
 * Alternative changes that describe what this one really did in the run, when it was cut short or came after the
 * failure.
 */
function restatements(change: Change, trace: Trace): Change[] {
  if (!isAboutResponse(change)) return [];
  const { request } = change;
  const { id, outcome, at = 0 } = findRequest(trace, request) ?? {};
  const delay = trace.scheduled?.delays.find(({ event }) => event === id);
  if (!delay) return [];
  const lateBy = (ms: number) => ({ type: 'late', request, ms: Math.min(SCHEDULE_LIMITS.ms, ms) }) as const;
  // Counted from the request's start, so that it lands no sooner on a machine where it arrives at once.
  const took = Math.max(1, Math.ceil((delay.end - at) / 50)) * 50;
  // An aborted request has no place in the order of responses. It was only too late for the code that aborted it.
  if (outcome === 'aborted') return change.type === 'late' ? [] : [lateBy(took + 100)];
  const wasPassed = ({ end }: { end?: number }) => end !== undefined && end >= delay.at && end <= delay.end;
  const step = eventsOf(trace, 'step').findLast((other) => other.type !== 'group' && wasPassed(other));
  const [response] = eventsOf(trace, 'request')
    .filter((other) => other.id !== id && wasPassed(other))
    .sort((a, b) => b.end! - a.end!);
  return [
    ...(response ? [{ type: 'order', request, after: nameRequest(trace, response) } as const] : []),
    ...(step ? [{ type: 'order', request, after: nameStep(trace, step) } as const] : []),
    ...(change.type === 'late' ? [] : [lateBy(took)]),
  ];
}

/**
 * If the response happened to land during or just after an action, that may be what failed the story, so the action is
 * named.
 */
function anchors(change: Change, trace: Trace): Change[] {
  if (change.type !== 'order' || typeof change.after === 'string' || 'step' in change.after) return [];
  const from = findRequest(trace, change.after)?.end ?? Infinity;
  const to = findRequest(trace, change.request)?.end ?? -Infinity;
  const action = eventsOf(trace, 'step').findLast((step) => isAction(step) && step.at >= from && step.at <= to);
  return action ? [{ ...change, after: nameStep(trace, action) }] : [];
}

const isUnmet = (change: Change, { scheduled }: Trace) => scheduled?.unmet.includes(formatChange(change)) === true;

/**
 * Removes every change that the failure does not need, then restates the rest as an order of events where that still
 * fails.
 */
export async function shrink(found: FailingRun, attempt: Attempt): Promise<FailingRun> {
  let best = found;
  async function improve(schedule: Schedule, mustMeet?: Change): Promise<boolean> {
    const trace = await attempt(schedule);
    if (!trace || (mustMeet && isUnmet(mustMeet, trace))) return false;
    best = { schedule, trace };
    return true;
  }

  for (let index = 0; best.schedule.length > 1 && index < best.schedule.length;) {
    index = (await improve(best.schedule.toSpliced(index, 1))) ? 0 : index + 1;
  }
  for (const [index, change] of best.schedule.entries()) {
    const isImprecise = change.type === 'late' || isUnmet(change, best.trace);
    const others = isImprecise ? restatements(change, best.trace) : [change];
    for (const other of others.flatMap((one) => [...anchors(one, best.trace), one])) {
      if (other === change) break;
      if (await improve(best.schedule.with(index, other), other)) break;
    }
  }
  return best;
}
