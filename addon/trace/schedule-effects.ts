import type { EventOf, TraceEvent } from './events';
import { causeChain, eventsOf } from './queries';
import type { Scheduled } from './schedule';

interface Events {
  readonly events: readonly TraceEvent[];
}

/** Whether the event is one of `ids`, or was caused by one of them. */
export const stemsFrom = (trace: Events, event: TraceEvent, ids: readonly number[]): boolean =>
  causeChain(trace, event).some(({ id }) => ids.includes(id));

export const phaseOf = (trace: Events, name: EventOf<'phase'>['name']): EventOf<'phase'> | undefined =>
  eventsOf(trace, 'phase').find((phase) => phase.name === name);

/** The total time between `from` and `to` during which at least one delay was active. */
export function addedTime(delays: Scheduled['delays'], from = 0, to = Infinity): number {
  let total = 0;
  let covered = from;
  for (const { at, end } of [...delays].sort((a, b) => a.at - b.at)) {
    const until = Math.min(end, to);
    total += Math.max(0, until - Math.max(at, covered));
    covered = Math.max(covered, until);
  }
  return total;
}
