import { SCHEDULE_LIMITS, type Change } from '../trace/schedule';
import { hostOf } from '../trace/host';
import { phaseOf } from '../trace/schedule-effects';
import { nameRequest, nameStep } from '../trace/schedule-names';
import { isAction, isCheck, type Graph, type Response, type Step } from './graph';
import type { CandidateSchedule } from './candidate-schedule';

/** The most by which the hunt makes a response late. */
export const MAX_RESPONSE_DELAY_MS = 400;

const pathOf = ({ url }: Response) => url.split('?', 1)[0];

function statesSetBy({ effectsOf }: Graph, response: Response): string[] {
  return effectsOf(response).flatMap((event) => (event.kind === 'update' ? `${event.instance} ${event.state}` : []));
}

/** Delays each response until after a later one that does not depend on it. */
export function swaps(graph: Graph): CandidateSchedule[] {
  const { trace, responses, gaps, effectsOf } = graph;
  const facts = responses.map((response) => ({
    response,
    name: nameRequest(trace, response),
    states: new Set(statesSetBy(graph, response)),
  }));
  return facts.flatMap((first, index) =>
    facts.slice(index + 1).flatMap((second): CandidateSchedule[] => {
      if (effectsOf(first.response).includes(second.response)) return [];
      const together = second.response.at < first.response.end;
      const compete =
        pathOf(first.response) === pathOf(second.response) || [...first.states].some((key) => second.states.has(key));
      const swap: Change = { type: 'order', request: first.name, after: second.name };
      const rank = (together ? 0 : 1) + (compete ? 0 : 1);
      // Play may be past its last check by the time the older response lands, unless it waits for that too.
      const gap = gaps.find(({ time, next }) => time >= second.response.end && isCheck(next));
      const withPause: CandidateSchedule[] =
        gap && compete ? [{ rank: 2, schedule: [swap, { type: 'pause', at: gap.at, until: first.name }] }] : [];
      return [{ rank, schedule: [swap] }, ...withPause];
    }),
  );
}

/** Lets a response arrive before all the others that were in flight with it, where one swap is not enough. */
export function overtakes({ trace, responses }: Graph): CandidateSchedule[] {
  return responses.toReversed().flatMap((winner) => {
    const others = responses
      .filter(({ end }) => end > winner.at && end < winner.end)
      .slice(-SCHEDULE_LIMITS.changes / 2);
    if (others.length < 2) return [];
    const after = nameRequest(trace, winner);
    return { rank: 1, schedule: others.map((other) => ({ type: 'order', request: nameRequest(trace, other), after })) };
  });
}

/** Delays each response until after the next check, the end of the play function, or one of the next user actions. */
export function holds({ trace, responses, steps }: Graph): CandidateSchedule[] {
  const { hasSettleWindow } = hostOf(trace);
  const playEnded = phaseOf(trace, 'playing')?.end ?? -Infinity;
  return responses
    .filter(({ end }) => end <= playEnded)
    .flatMap((response) => {
      const request = nameRequest(trace, response);
      const past = (step: Step | undefined, rank: number): CandidateSchedule => ({
        rank,
        schedule: [{ type: 'order', request, after: step ? nameStep(trace, step) : 'play' }],
      });
      const later = steps.filter(({ end }) => end !== undefined && end >= response.end);
      const check = later.find(isCheck);
      const actions = later.filter(isAction).slice(0, 4);
      // Checks that follow one another run in one task, so to pass the first is to pass them all.
      const endsWithCheck = check && later.slice(later.indexOf(check)).every(isCheck);
      return [
        // What comes after a test has ended cannot fail it.
        ...(check || hasSettleWindow ? [past(check, 0)] : []),
        ...(hasSettleWindow && !endsWithCheck ? [past(undefined, 1)] : []),
        ...actions.map((action, index) => past(action, index === 0 ? 1 : 3)),
      ];
    });
}

/** Delays each response until after a timer that it normally arrives before. */
export function overruns({ trace, responses, timers }: Graph): CandidateSchedule[] {
  return responses.flatMap((response) =>
    timers
      .filter(({ type, at, delay }) => type === 'timeout' && at < response.end && at + delay > response.end)
      .map(({ at, delay }) => Math.ceil((at + delay - response.at) / 50) * 50 + 50)
      .filter((ms) => ms <= MAX_RESPONSE_DELAY_MS)
      .slice(0, 2)
      .map((ms) => ({ rank: 1, schedule: [{ type: 'late', request: nameRequest(trace, response), ms }] })),
  );
}
