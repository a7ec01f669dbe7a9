// A component can rely on the order of two pieces of work, as a step can. These schedules try the other orders.
import { SCHEDULE_LIMITS, type Change, type Schedule } from '../trace/schedule';
import { nameRequest } from '../trace/schedule-names';
import type { Graph, Response } from './graph';

export interface Order {
  /** The lower, the likelier to matter. */
  rank: number;
  schedule: Schedule;
}

/** The most by which a response is made late, where no step or other response says how long. */
const MAX_RESPONSE_DELAY_MS = 400;

const pathOf = ({ url }: Response): string => url.split('?', 1)[0]!;

function statesSetBy({ effectsOf }: Graph, response: Response): string[] {
  return effectsOf(response).flatMap((event) => (event.kind === 'update' ? `${event.instance} ${event.state}` : []));
}

/** Delays each response until after a later one that does not depend on it. */
function swaps(graph: Graph, isAwaited: (first: Response, second: Response) => boolean): Order[] {
  const { trace, responses, effectsOf } = graph;
  const facts = responses.map((response) => ({
    response,
    name: nameRequest(trace, response),
    states: new Set(statesSetBy(graph, response)),
  }));
  return facts.flatMap((first, index) =>
    facts.slice(index + 1).flatMap((second): Order[] => {
      if (effectsOf(first.response).includes(second.response) || isAwaited(first.response, second.response)) return [];
      const together = second.response.at < first.response.end;
      const compete =
        pathOf(first.response) === pathOf(second.response) || [...first.states].some((key) => second.states.has(key));
      const swap: Change = { type: 'order', request: first.name, after: second.name };
      return [{ rank: (together ? 0 : 1) + (compete ? 0 : 1), schedule: [swap] }];
    }),
  );
}

/** Lets a response arrive before all the others that were in flight with it, where one swap is not enough. */
function overtakes({ trace, responses }: Graph): Order[] {
  return responses.toReversed().flatMap((winner) => {
    const others = responses
      .filter(({ end }) => end > winner.at && end < winner.end)
      .slice(-SCHEDULE_LIMITS.changes / 2);
    if (others.length < 2) return [];
    const after = nameRequest(trace, winner);
    return { rank: 1, schedule: others.map((other) => ({ type: 'order', request: nameRequest(trace, other), after })) };
  });
}

/** Delays each response until after a timer that it normally arrives before. */
function overruns({ trace, responses, timers }: Graph): Order[] {
  return responses.flatMap((response) =>
    timers
      .filter(({ type, at, delay }) => type === 'timeout' && at < response.end && at + delay > response.end)
      .map(({ at, delay }) => Math.ceil((at + delay - response.at) / 50) * 50 + 50)
      .filter((ms) => ms <= MAX_RESPONSE_DELAY_MS)
      .slice(0, 2)
      .map((ms) => ({ rank: 1, schedule: [{ type: 'late', request: nameRequest(trace, response), ms }] })),
  );
}

/** `waitedFor` has, for each event that a wait needed, when that wait ended. */
export function responseOrders(graph: Graph, waitedFor: ReadonlyMap<number, number>): Order[] {
  const isAwaited = (first: Response, second: Response): boolean => (waitedFor.get(first.id) ?? Infinity) <= second.at;
  return [...swaps(graph, isAwaited), ...overtakes(graph), ...overruns(graph)];
}
