import { eventsOf } from '../trace/queries';
import { formatChange, SCHEDULE_LIMITS, type Change, type Schedule } from '../trace/schedule';
import { isAboutResponse } from '../trace/schedule-changes';
import { findRequest, nameRequest, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { isAction } from './graph';

/** A schedule, and a run that failed under it. */
export interface Witness {
  schedule: Schedule;
  trace: Trace;
}

/** Runs a schedule. Resolves to its trace if that fails in the way that is being looked into. */
type Attempt = (schedule: Schedule) => Promise<Trace | undefined>;

/** Other words for a change that was cut short, or overtaken by the failure: what it really did in this run. */
function restatements(change: Change, trace: Trace): Change[] {
  if (change.type === 'stall' && change.at.on === 'commit' && !change.at.step) {
    const last = eventsOf(trace, 'step').findLast(({ type, error }) => /^(wait|user-event)$/.test(type) && !error);
    return last ? [{ ...change, at: { on: 'commit', step: nameStep(trace, last) } }] : [];
  }
  if (!isAboutResponse(change)) return [];
  const { request } = change;
  const { id, outcome, at = 0 } = findRequest(trace, request) ?? {};
  const delay = trace.scheduled?.delays.find(({ event }) => event === id);
  if (!delay) return [];
  const lateBy = (ms: number) => ({ type: 'late', request, ms: Math.min(SCHEDULE_LIMITS.ms, ms) }) as const;
  // Counted from the request's start, so that it lands no sooner on a machine where it arrives at once.
  const took = Math.max(1, Math.ceil((delay.end - at) / 50)) * 50;
  // It never answered, so it came after nothing: it was only too late for whatever gave it up.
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

/** A response that landed during or just after an action may fail the story only because it did, which is luck. */
function anchors(change: Change, trace: Trace): Change[] {
  if (change.type !== 'order' || typeof change.after === 'string' || 'step' in change.after) return [];
  const from = findRequest(trace, change.after)?.end ?? Infinity;
  const to = findRequest(trace, change.request)?.end ?? -Infinity;
  const action = eventsOf(trace, 'step').findLast((step) => isAction(step) && step.at >= from && step.at <= to);
  return action ? [{ ...change, after: nameStep(trace, action) }] : [];
}

const isUnmet = (change: Change, { scheduled }: Trace) => scheduled?.unmet.includes(formatChange(change)) === true;

/** Drops changes until each one left is needed, and then says each as an order of events wherever that fails too. */
export async function shrink(found: Witness, attempt: Attempt): Promise<Witness> {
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
    const isVague = change.type === 'late' || change.type === 'stall' || isUnmet(change, best.trace);
    const others = isVague ? restatements(change, best.trace) : [change];
    for (const other of others.flatMap((one) => [...anchors(one, best.trace), one])) {
      if (other === change) break;
      if (await improve(best.schedule.with(index, other), other)) break;
    }
  }
  return best;
}
