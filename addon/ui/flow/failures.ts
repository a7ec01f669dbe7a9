import { formatSource, requestName } from '../../trace/describe';
import type { RequestEvent, TraceEvent } from '../../trace/events';
import { isTo, pathOf, type Failure } from '../../trace/failure';
import { causeChain, eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { describeWay, nodeOf, type FlowNode, type Path } from './flow';
import { isAction, isFailure, leadsOf, shortName } from './leads';
import { called, CRASH, errorWords, NO_ERROR_STATE, worded } from './naming';
import { screenKey } from './screen';
import { sightKey, wordsOf, type Sight } from './sights';
import { statesOf, type State } from './states';

/** The most requests of one flow that are made to fail. */
export const MAX_FAILED_REQUESTS = 12;

/** One run to make: a story, with one of its requests failing in one way. */
export interface Try {
  /** The place of the story's run among the flow's. */
  path: number;
  /** The place of the state in which the request was pending. */
  state: number;
  request: RequestEvent;
  failure: Failure;
}

export const describeTry = ({ request, failure }: Try): string =>
  `${shortName(request)} with ${failure.as === 500 ? 'status 500' : 'no network'}`;

/** Two tries for each request that succeeded. One that a state makes several times counts once. */
export function planFailures(paths: readonly Path[]): { tries: Try[]; leftOut: number } {
  const seen = new Map<FlowNode, Set<string>>();
  const targets = paths.flatMap(({ trace, states, nodes }, path) => {
    const counts = new Map<string, number>();
    return eventsOf(trace, 'request').flatMap((request) => {
      const name = { method: request.method, path: pathOf(request) };
      const nth = (counts.get(`${name.method} ${name.path}`) ?? 0) + 1;
      counts.set(`${name.method} ${name.path}`, nth);
      if (isFailure(request) || request.outcome === 'aborted' || /^(data|blob):/.test(request.url)) return [];
      const pendingIn = states.findLastIndex(
        ({ first, causes }) => first.at <= (request.end ?? request.at) && !causes.includes(request),
      );
      const state = Math.min(nodes.length - 1, Math.max(0, pendingIn));
      const node = nodes[state];
      const key = `${requestName(request)} ${path === 0 ? request.digest : ''}`;
      if (!node || seen.get(node)?.has(key)) return [];
      seen.set(node, (seen.get(node) ?? new Set()).add(key).add(`${requestName(request)} `));
      return [{ path, state, request, name: { ...name, nth } }];
    });
  });
  return {
    tries: targets
      .slice(0, MAX_FAILED_REQUESTS)
      .flatMap(({ name, ...target }) =>
        ([500, 'offline'] as const).map((as) => ({ ...target, failure: { ...name, as } })),
      ),
    leftOut: Math.max(0, targets.length - MAX_FAILED_REQUESTS),
  };
}

/** The tries of the request that a run had fail. Empty when it never made that request. */
export function failedIn(trace: Trace, failure: Failure): RequestEvent[] {
  const requests = eventsOf(trace, 'request').filter((request) => isTo(request, failure));
  return requests.slice(failure.nth - 1).filter(isFailure);
}

/** What the user sees once the request has failed, up to where that is told or stays untold. */
function branchOf(happy: Path, { state: from, failure }: Try, trace: Trace): State[] {
  const failed = failedIn(trace, failure);
  const first = failed[0]!;
  const known = new Set(happy.states.flatMap(({ screen }) => screen.sights.map(wordsOf)));
  const newsOf = ({ shown }: State): Sight[] => worded(shown).filter((sight) => !known.has(wordsOf(sight)));
  const isBrought = ({ causes }: State): boolean => causes.some((cause) => failed.includes(cause as RequestEvent));
  const isActedOn = (state: State): boolean => state.causes.some((cause) => isAction(cause) && cause.at > first.end!);

  const states = statesOf(trace);
  const after = states.filter((state) => state.first.at >= first.end!);
  const acted = after.findIndex(isActedOn);
  const alone = acted < 0 ? after : after.slice(0, acted);
  // The error may wait for something else: another answer, or the user opening what was to show the data.
  const tells = (state: State): boolean =>
    newsOf(state).length > 0 &&
    (isBrought(state) ||
      isActedOn(state) ||
      state.tone === 'error' ||
      newsOf(state).some(({ role }) => role === 'alert'));
  const telling = alone.some(tells) ? alone.filter(tells) : after.filter(tells).slice(0, 1);
  const resting = alone.at(-1) ?? states.findLast((state) => state.first.at < first.end!) ?? happy.states[from]!;
  const isBlank = resting.screen.sights.length + resting.screen.shapes.length === 0;
  const hasThrown = eventsOf(trace, 'error').some(
    ({ type, at }) => (type === 'uncaught' || type === 'story') && at >= first.end!,
  );

  const action = causeChain(trace, first, 50).findLast(isAction);
  const isToldAlready = states.some((state) => state.first.at < first.end! && state.causes.includes(action!));
  const opening: TraceEvent[] = action && !isToldAlready ? [action] : [];
  const edge = (state: State, index: number, until = Infinity): State => {
    const own = index === 0 ? [...opening, ...failed.filter(({ end }) => end! <= until)] : [];
    const others = state.causes.filter(
      (cause) => index > 0 || (isAction(cause) && cause.at > first.end! && tells(state)),
    );
    return { ...state, leads: leadsOf(trace, new Set([...own, ...others])) };
  };

  if (isBlank && (alone.length > 0 || hasThrown)) return [{ ...edge(resting, 0), ...CRASH, text: undefined }];
  const last = telling.at(-1);
  if (last && (last.tone !== 'loading' || last !== states.at(-1))) {
    const isNews = (sight: Sight): boolean => newsOf(last).some((news) => sightKey(news) === sightKey(sight));
    const errorStays = resting.screen.sights.some(isNews);
    return telling.map((state, index) => ({
      ...edge(state, index, state === last && index === 0 ? Infinity : state.first.at),
      ...(state === last &&
        alone.includes(last) &&
        errorStays && {
          screen: resting.screen,
          focus: resting.screen.sights.filter(isNews).flatMap(({ place }) => place ?? []),
        }),
      ...(state === last && { text: undefined, ...called('Error', errorWords(newsOf(state)), 'error') }),
    }));
  }
  if (hasThrown) return [{ ...edge(resting, 0), ...CRASH, text: undefined }];
  const isTakenBack =
    isBrought(resting) &&
    resting.shown.some(({ state }) => state) &&
    resting.tone === 'plain' &&
    happy.states[from]!.tone !== 'loading';
  return [{ ...edge(resting, 0), ...(!isTakenBack && { ...NO_ERROR_STATE, text: undefined }) }];
}

/** Adds what a run with a failure showed, as a branch. Failures that end on the same screen share theirs. */
export function addFailure(paths: readonly Path[], attempt: Try, trace: Trace): void {
  const happy = paths[attempt.path]!;
  const { request } = attempt;
  const line = request.calledFrom ?? request.source;
  let node = happy.nodes[attempt.state]!;
  for (const state of branchOf(happy, attempt, trace)) {
    const { next } = node;
    const same = next.find(
      (other) => other.state.name === state.name && screenKey(other.state.screen) === screenKey(state.screen),
    );
    if (!same) next.push((node = nodeOf(state, trace)));
    else if (!(node = same).ways.some((way) => describeWay(way) === describeWay(state.leads)))
      same.ways.push(state.leads);
  }
  const blamed = `${shortName(request)}${line ? ` at ${formatSource(line)}` : ''}`;
  if (node.state.tone === 'unhandled' && !node.blamed.includes(blamed)) node.blamed.push(blamed);
}
