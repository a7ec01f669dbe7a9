// Lists each distinct piece of async work in a suite, with the stories or tests that reach it.
import { MAX_CHAIN } from '../../diagnose/analysis/chains';
import { compareScores } from '../../diagnose/analysis/compare-scores';
import { playEndId } from '../../diagnose/analysis/test-moments';
import { groupBy, indexTrace, type TraceIndex } from '../../diagnose/analysis/trace-index';
import { componentOf, isOfRoute, routeAround, updatesFrom } from '../../diagnose/analysis/work-use';
import { formatSource } from '../../trace/describe';
import type { ElementSummary, Source } from '../../trace/events';
import { isWork, type WorkEvent } from '../../trace/failure';
import { causeChain, eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import type { WorkFacts } from '../../trace/trial';
import { isFailure } from '../transitions';
import { nameOfWork } from './work-name';

/** One piece of work in one ordinary run. */
export interface Reach {
  trace: Trace;
  event: WorkEvent;
  facts: WorkFacts;
  name: string;
  component?: string;
  source?: Source;
  /**
   * Whether its result was seen to change the screen, or only state. React may render several results at once, so only a
   * trial can show that a result is not used.
   */
  use: 'screen' | 'state' | 'unknown';
  /** Some of what its result put on the screen, and whether it removed anything. */
  shown: ElementSummary[];
  hasRemoved: boolean;
  /** A user's action started it, and not a render. */
  isFromAction: boolean;
  /** The screen already shows an earlier result. */
  isRefresh: boolean;
}

export interface AsyncWork extends Pick<Reach, 'name' | 'component' | 'source'> {
  /** `UserList GET /api/users`. It has no line, so that a baseline can name it. */
  id: string;
  /** The best for a trial comes first. */
  reaches: Reach[];
  /** Whether any story or test visits the state. */
  visited: Record<'loading' | 'error' | 'empty', boolean>;
}

/** The outermost line of the application, since a client's own line is the same for all of its requests. */
export const lineOfWork = ({ story }: Trace, { source, calledFrom }: WorkEvent): Source | undefined =>
  calledFrom && calledFrom.file !== story.title && calledFrom.file !== source?.file ? calledFrom : source;

/** A spy around the real function is tried through the request that it makes, and so is a route's loader or action. */
const makesRequest = (index: TraceIndex, call: WorkEvent): boolean =>
  call.kind === 'task' &&
  (index.of('request').some(({ id, cause, end }) => id > call.id && cause === call.cause && end! <= call.end!) ||
    (isOfRoute(call) && index.trace.events.some((inner) => isWork(inner) && routeAround(index, inner) === call)));

/** The test's own copy of a hook has made the call for a component from another file, so its states are not the real ones. */
function isFromStandIn(index: TraceIndex, work: WorkEvent): boolean {
  const { title } = index.trace.story;
  const files = updatesFrom(index, work).flatMap(({ source }) => source?.file ?? []);
  return lineOfWork(index.trace, work)?.file === title && files.length > 0 && !files.includes(title);
}

/** A test may call a mock only to prepare its data. Then there is no page yet, or it is the test that goes on. */
const isForTest = (index: TraceIndex, call: WorkEvent): boolean =>
  !index.of('commit').some(({ id }) => id < call.id) ||
  updatesFrom(index, call).length === 0 ||
  index.of('act').some(({ cause }) => cause === call.id);

function reachOf(index: TraceIndex, event: WorkEvent, facts: WorkFacts): Reach {
  const { trace } = index;
  const updates = updatesFrom(index, event);
  const cleanUp = index.of('update').find(({ type, id }) => type === 'root' && id > playEndId(index))?.id ?? Infinity;
  const commits = updates.flatMap(({ commit = Infinity }) => (commit < cleanUp && index.get('commit', commit)) || []);
  const shown = commits.flatMap((commit) => commit.shown ?? []);
  const hasRemoved = commits.some(({ hidden }) => hidden?.length);
  const chain = causeChain(trace, routeAround(index, event) ?? event, MAX_CHAIN).slice(0, -1);
  const step = chain.findLast((link) => link.kind === 'step');
  const writes = new Set(trace.sweep!.work.flatMap((one) => (one.kind === 'read' || one.lists ? [] : one.event)));
  // A library may call the function itself, as with `queryFn: load`, and so may a test's wrapper around its mock.
  const lines = [lineOfWork(trace, event), ...updates.map(({ source }) => source)].filter((line) => line !== undefined);
  const isFromAction = step !== undefined && step.type !== 'render';
  return {
    ...{ trace, event, facts, shown, hasRemoved, isFromAction, name: nameOfWork(event, facts) },
    component: componentOf(index, event),
    source: lines.find((line) => line.file !== trace.story.title) ?? lines[0],
    use: shown.length > 0 || hasRemoved ? 'screen' : updates.length > 0 ? 'state' : 'unknown',
    isRefresh:
      (isFromAction && chain.some(({ id }) => writes.has(id))) ||
      chain.some((link) => link.kind === 'timer' && (link.type === 'interval' || link.repeats)),
  };
}

function reachesIn(trace: Trace): Reach[] {
  const index = indexTrace(trace);
  const all = (trace.sweep?.work ?? []).flatMap((facts) => {
    const event = eventById(trace, facts.event) as WorkEvent | undefined;
    if (!event || makesRequest(index, event)) return [];
    return (facts.fromTest ? isForTest : isFromStandIn)(index, event) ? [] : reachOf(index, event, facts);
  });
  // Under `Promise.all`, only the last result is seen to cause anything.
  for (const [, together] of groupBy(all, ({ event }) => event.cause)) {
    const used = together.find(({ use }) => use !== 'unknown');
    for (const reach of together) reach.component ??= used?.component;
  }
  for (const [, [first, ...later]] of groupBy(all, identityOf))
    for (const reach of later) reach.isRefresh ||= reach.event.at >= (first.event.end ?? Infinity);
  return all;
}

/** A mock that has no name is known by its line. */
function identityOf({ trace, component, name, source, event }: Reach): string {
  const fileOfCall = (event.source?.file === trace.story.title ? source : event.source)?.file;
  const isNamed = !/^(jest|vi)\.fn\(\)$/.test(name);
  return [component, name, isNamed ? fileOfCall : source && formatSource(source)].join(' ');
}

const hasFailed = ({ event, facts }: Reach): boolean => isFailure(event) || facts.hasErrors === true;

const ENOUGH_SHOWN = 6;

/** Lower is better. The cost is counted in steps, so that each sweep picks the same test. */
function scoreOf(reach: Reach): number[] {
  const { trace, event, facts, use, isRefresh } = reach;
  const play = trace.events.find((one) => one.kind === 'phase' && one.name === 'playing');
  const steps = trace.events.filter(({ kind, id }) => kind === 'step' && id < event.id).length;
  const others = trace.events.filter(isWork).filter((one) => one !== event);
  const flaws = [
    trace.status !== 'passed',
    event.end === undefined,
    // A story of the error or the loading state of other work may hide this work's result.
    others.filter((one) => isFailure(one) || (one.end === undefined && !trace.runner)).length,
    isRefresh,
    facts.lists === 'empty',
    use !== 'screen',
    use !== 'state',
    // The runner cleans up at once when a hook fails.
    trace.runner !== undefined && event.id < (play?.id ?? 0),
  ];
  // A result that shows little may itself be the empty state.
  return [...flaws.map(Number), -Math.min(reach.shown.length, ENOUGH_SHOWN), steps, others.length, facts.nth];
}

/** Of two that are equal, the earlier stays first, as a file's plainest story usually does. */
function bestFirst(reaches: Reach[]): Reach[] {
  const scores = new Map(reaches.map((reach) => [reach, scoreOf(reach)]));
  return reaches.toSorted((a, b) => compareScores(scores.get(a)!, scores.get(b)!));
}

/** Whether a check passed, or the run ended, while the work was pending. */
function visitsLoading({ trace, event }: Reach): boolean {
  if (event.end === undefined)
    return !trace.runner || trace.events.some(({ kind, id }) => kind === 'step' && id > event.id);
  return trace.events.some(
    (step) => step.kind === 'step' && step.checks !== undefined && step.id > event.id && step.end! < event.end!,
  );
}

/** A test of the loading state gives its mock a promise that never settles. */
const isForever = ({ event }: Reach): boolean => event.kind === 'task' && event.end === undefined;

/** Those that can be tried: the work succeeds there, and the story is checked. */
export const usable = ({ reaches }: AsyncWork): Reach[] =>
  reaches.filter((reach) => !hasFailed(reach) && reach.event.outcome !== 'aborted' && !isForever(reach));

/** Work that any story ignores is left out. */
export function workIn(traces: Iterable<Trace>): AsyncWork[] {
  const checked = [...traces].filter(({ policy, experiment }) => policy?.test !== 'off' && experiment === undefined);
  const all = checked.flatMap(reachesIn);
  // An event handler's work has no component in a run where it changed nothing.
  const owned = new Set(all.flatMap(({ component, name }) => (component ? name : [])));
  const distinct = all.filter(({ component, name }) => component ?? !owned.has(name));
  const groups = [...groupBy(distinct, identityOf)].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const counts = new Map<string, number>();
  return groups.flatMap(([, same]): AsyncWork[] => {
    const reaches = bestFirst(same);
    const [{ name, component, source }] = reaches as [Reach];
    const id = [component, name].filter(Boolean).join(' ');
    counts.set(id, (counts.get(id) ?? 0) + 1);
    if (same.some(({ facts }) => facts.ignored)) return [];
    const visited = {
      loading: same.some(visitsLoading),
      error: same.some(hasFailed),
      empty: same.some(({ facts }) => facts.lists === 'empty'),
    };
    return [{ id: counts.get(id) === 1 ? id : `${id} #${counts.get(id)}`, name, component, source, reaches, visited }];
  });
}
