import type { RequestEvent, TraceEvent } from '../trace/events';
import { eventsOf } from '../trace/queries';
import type { RequestName } from '../trace/schedule';
import { nameRequest } from '../trace/schedule-names';
import { isCheck, type Gap, type Graph, type Timer } from './graph';
import type { CandidateSchedule } from './candidate-schedule';

/** The hunt never simulates a longer stall, so a story may rely on a timer that is due later than this. */
export const LONGEST_STALL = 600;
/** A guess at how long a request would have taken, had it not been aborted. */
const ABORTED_REQUEST_MS = 250;
/** One frame at 60 Hz, rounded up. */
const FRAME_MS = 17;

type Work = RequestEvent | Timer;

const isWork = (event: TraceEvent): event is Work =>
  (event.kind === 'request' && !event.held) || (event.kind === 'timer' && !event.virtual && !event.sleep);

function dueAt(work: Work, now: number): number {
  if (work.kind === 'request')
    return work.outcome === 'aborted' ? work.at + ABORTED_REQUEST_MS : (work.end ?? Infinity);
  if (work.delay > LONGEST_STALL) return Infinity;
  if (work.type === 'interval') return Math.max(work.at, now) + work.delay;
  return work.at + (work.type === 'timeout' ? work.delay : FRAME_MS);
}

/** What a pause in this gap could let happen, the soonest first. */
function reachable({ trace, timers, effectsOf }: Graph, { time }: Gap): (RequestName | number)[] {
  const pending = [...eventsOf(trace, 'request'), ...timers].filter(
    (work) => isWork(work) && work.at <= time && (work.end ?? Infinity) > time,
  );
  const mayMatter = (work: Work) => work.kind === 'request' || work.outcome !== 'fired' || effectsOf(work).length > 0;
  const reached = pending
    .flatMap((root) =>
      [root, ...effectsOf(root).filter(isWork)].map((work) => ({ root, work, due: dueAt(work, time) })),
    )
    .filter(({ work, due }) => mayMatter(work) && due - time <= LONGEST_STALL)
    .sort((a, b) => a.due - b.due);
  const ends = reached.length > 4 ? [...reached.slice(0, 3), ...reached.slice(-1)] : reached;
  return ends.map(({ root, work, due }) => {
    if (work.kind === 'request' && work.outcome !== 'aborted') return nameRequest(trace, work);
    // Counted from when the work began, since another machine may reach the gap sooner after that.
    const from = work.kind === 'timer' && work.type === 'interval' ? time : root.at;
    return Math.min(LONGEST_STALL, Math.ceil((due - from) / 50) * 50) + 50;
  });
}

/** Pauses play while work is under way: first before the queries that do not wait, and for as long as can matter. */
export function pauses(graph: Graph): CandidateSchedule[] {
  return graph.gaps.flatMap((gap) =>
    reachable(graph, gap)
      .reverse()
      .map((until, index) => ({
        rank: (isCheck(gap.next) ? 0 : 1) + (index === 0 ? 0 : 2),
        schedule: [{ type: 'pause', at: gap.at, until }],
      })),
  );
}
