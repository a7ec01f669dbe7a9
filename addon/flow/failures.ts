import { formatSource, fullRequestName } from '../trace/describe';
import { addressOf, isTo, isWork, type Failure, type WorkEvent } from '../trace/failure';
import type { Trace } from '../trace/trace';
import { branchOf } from './failure-branch';
import { describeRoute, nodeOf, type FlowNode, type Path } from './flow';
import { isFailure, shortName } from './transitions';
import { screenKey } from './screen';

/** The most requests of one flow that are made to fail. */
export const MAX_FAILED_REQUESTS = 12;

/** One run to make: a story, with one of its requests failing in one way. */
export interface FailureAttempt {
  /** The index of the story's run in the flow's paths. */
  path: number;
  /** The index of the state in which the request was pending. */
  state: number;
  request: WorkEvent;
  failure: Failure;
}

export const describeAttempt = ({ request, failure }: FailureAttempt): string =>
  request.kind === 'task'
    ? `${shortName(request)} with a rejection`
    : `${shortName(request)} with ${failure.as === 500 ? 'status 500' : 'no network'}`;

/** Two attempts (status 500 and offline) for each request that succeeded, and one for each call. One that a state repeats counts once. */
export function planFailures(paths: readonly Path[]): { tries: FailureAttempt[]; leftOut: number } {
  const seen = new Map<FlowNode, Set<string>>();
  const targets = paths.flatMap(({ trace, states, nodes }, path) => {
    const counts = new Map<string, number>();
    return trace.events.filter(isWork).flatMap((request) => {
      const name = addressOf(request);
      const nth = (counts.get(`${name.method} ${name.path}`) ?? 0) + 1;
      counts.set(`${name.method} ${name.path}`, nth);
      if (isFailure(request) || request.outcome === 'aborted' || /^(data|blob):/.test(name.path)) return [];
      const pendingIn = states.findLastIndex(
        ({ first, causes }) => first.at <= (request.end ?? request.at) && !causes.includes(request),
      );
      const state = Math.min(nodes.length - 1, Math.max(0, pendingIn));
      const node = nodes[state];
      const [whole, digest] = request.kind === 'request' ? [fullRequestName(request), request.digest] : [name.path, ''];
      const key = `${whole} ${path === 0 ? digest : ''}`;
      if (!node || seen.get(node)?.has(key)) return [];
      seen.set(node, (seen.get(node) ?? new Set()).add(key).add(`${whole} `));
      return [{ path, state, request, name: { ...name, nth } }];
    });
  });
  return {
    tries: targets.slice(0, MAX_FAILED_REQUESTS).flatMap(({ name, ...target }) =>
      (name.method ? ([500, 'offline'] as const) : ([500] as const)).map((as) => ({
        ...target,
        failure: { ...name, as },
      })),
    ),
    leftOut: Math.max(0, targets.length - MAX_FAILED_REQUESTS),
  };
}

/** The requests that this failure made fail, retries included. Empty if the run never made that request. */
export function failedIn(trace: Trace, failure: Failure): WorkEvent[] {
  const requests = trace.events.filter(isWork).filter((request) => isTo(request, failure));
  return requests.slice(failure.nth - 1).filter(isFailure);
}

/** Adds the states of a run with a failure as a branch. Failures that end on the same screen share one branch. */
export function addFailure(paths: readonly Path[], attempt: FailureAttempt, trace: Trace): void {
  const happy = paths[attempt.path]!;
  const { request } = attempt;
  const line = request.calledFrom ?? request.source;
  let node = happy.nodes[attempt.state]!;
  for (const state of branchOf(happy.states, node.state, trace, failedIn(trace, attempt.failure))) {
    const { next } = node;
    const same = next.find(
      (other) => other.state.name === state.name && screenKey(other.state.screen) === screenKey(state.screen),
    );
    if (!same) next.push((node = nodeOf(state, trace)));
    else if (!(node = same).routes.some((route) => describeRoute(route) === describeRoute(state.transitions)))
      same.routes.push(state.transitions);
  }
  const where = line && node.state.tone === 'unhandled' ? ` at ${formatSource(line)}` : '';
  const failed = shortName(request) + where;
  node.failure ??= { request, as: attempt.failure.as };
  if (!node.failed.includes(failed)) node.failed.push(failed);
}
