import { formatChange, formatName, type Change, type Schedule } from '../trace/schedule';
import { isAboutResponse } from '../trace/schedule-changes';
import { nameRequest } from '../trace/schedule-names';
import type { Gap, Graph, Timer } from './graph';
import { MAX_RESPONSE_DELAY_MS } from './plan-responses';

const LATENESS = [MAX_RESPONSE_DELAY_MS / 8, MAX_RESPONSE_DELAY_MS / 2, MAX_RESPONSE_DELAY_MS];
/** A random pause aims at no particular work, so it is of medium length: a third of `LONGEST_STALL`. */
const PAUSE_MS = 200;
/** After this many duplicates in a row, all combinations are assumed to have been tried. */
const MAX_REPEATED_DRAWS = 50;

/** Numbers in [0, 1) that depend on the text alone: a linear congruential generator over its hash. */
export function seededRandom(seed: string): () => number {
  let state = [...seed].reduce((hash, char) => Math.imul(hash ^ char.codePointAt(0)!, 16777619), 2166136261);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Two changes to one response would hide each other, and two pauses would add up to a longer stall than is fair. */
const subjectOf = (change: Change) =>
  isAboutResponse(change) ? formatName(change.request) : change.type === 'deliver' ? change.what : 'pause';

export const identity = (schedule: Schedule): string => schedule.map(formatChange).sort().join();

/** Random combinations of up to three changes. None is repeated, and none equals a planned schedule. */
export function* randomSchedules(graph: Graph, planned: Schedule[], random: () => number): Generator<Schedule> {
  // Where nothing is going on, a pause lets nothing happen.
  const hasWorkUnderWay = ({ time }: Gap): boolean =>
    graph.trace.events.some(
      (event) =>
        /^(request|timer|task)$/.test(event.kind) && event.at <= time && ((event as Timer).end ?? Infinity) > time,
    );
  const pool: Change[] = [
    // A slow machine on top of another delay would be slower than is fair.
    ...planned.flat().filter(({ type }) => type !== 'slow'),
    ...graph.responses.flatMap((response) => {
      const request = nameRequest(graph.trace, response);
      return LATENESS.map((ms): Change => ({ type: 'late', request, ms }));
    }),
    ...graph.gaps.filter(hasWorkUnderWay).map(({ at }): Change => ({ type: 'pause', at, until: PAUSE_MS })),
  ];
  const tried = new Set(planned.map(identity));
  for (let repeats = 0; pool.length > 0 && repeats < MAX_REPEATED_DRAWS; repeats += 1) {
    const drawn = Array.from({ length: 1 + Math.floor(random() * 3) }, () => pool[Math.floor(random() * pool.length)]!);
    const schedule = [...new Map(drawn.map((change) => [subjectOf(change), change])).values()];
    if (tried.has(identity(schedule))) continue;
    tried.add(identity(schedule));
    repeats = 0;
    yield schedule;
  }
}
