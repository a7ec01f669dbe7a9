// Suggests how and where a test should wait for updates that its own action set off.
import { callChain } from '../../trace/code';
import type { EventOf, Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { isSnapshot } from '../../trace/queries';
import { nearestCause } from '../analysis/chains';
import { queryMatcher } from '../analysis/query-matcher';
import { loopTimers } from '../analysis/repetition';
import { playEndId } from '../analysis/test-moments';
import { firstPast } from '../analysis/time-ranges';
import { groupBy, perTrace, type TraceIndex } from '../analysis/trace-index';
import type { Change } from './change';
import { animationWaitFor, endsTooSoon, lastWaitsFor, takesTime } from './choose-wait';
import { findableIn, type Findable, type Wait } from './wait';

type Step = EventOf<'step'>;

const SETTLED: Wait = { type: 'settled' };
const FLUSH: Wait = { type: 'flush' };

export const isAction = (event: TraceEvent): event is Step =>
  event.kind === 'step' && /^(render|user-event|fire-event|timers)$/.test(event.type);

const actions = perTrace((index) => nearestCause(index, isAction));
const slowCauses = perTrace((index) => nearestCause(index, takesTime));
const effects = perTrace((index) => groupBy(index.trace.events, index.causeOf));
const locatedSteps = perTrace((index) => index.of('step').filter(({ source }) => source));

export const actionBehind = (index: TraceIndex, update: UpdateEvent): Step | undefined =>
  index.get('step', actions(index)(update)?.id);

/** Whether a timer, a request or other work that needs more than microtasks led to this update. */
export const tookTime = (index: TraceIndex, update: UpdateEvent): boolean => slowCauses(index)(update) !== undefined;

/** How many steps the test had begun when this update happened. */
export const stepsBefore = (index: TraceIndex, update: TraceEvent): number =>
  firstPast(locatedSteps(index), ({ id }) => id > Math.min(update.id, playEndId(index)));

/** These updates, and all the later updates that they caused. */
export function withResultingUpdates(index: TraceIndex, updates: readonly UpdateEvent[]): UpdateEvent[] {
  const reached = new Set<TraceEvent>(updates);
  for (const event of reached) {
    // We skip a polling loop that they start, because it never ends and a test cannot wait for it.
    for (const effect of effects(index).get(event) ?? [])
      if (effect.kind !== 'step' && !loopTimers(index).has(effect)) reached.add(effect);
  }
  return [...reached]
    .filter((event) => event.kind === 'update')
    .filter(({ type }) => type !== 'root')
    .sort((a, b) => a.id - b.id);
}

/** The call in each of the functions that led to a step. The first `skipped` had not returned in time. */
function callSites(
  step: Partial<Step>,
  skipped = 0,
  inHelper: Change['inHelper'] = 'optional',
): Pick<Change, 'source' | 'call' | 'action' | 'inHelper'>[] {
  const chain = callChain(step);
  const sites = chain.map((source, depth) => ({
    source,
    action: source,
    call: depth === chain.length - 1 ? step.name : undefined,
    inHelper: depth > skipped ? inHelper : undefined,
  }));
  return chain.length > 0 ? sites.slice(Math.min(skipped, chain.length - 1)) : [{ source: undefined }];
}

/** Puts an action inside an async `act`, in the test or in a helper. */
export const aroundAction = (action: Partial<Step>, skipped?: number): Change[] =>
  callSites(action, skipped).map((site) => ({
    ...site,
    type: 'wrap-in-act',
    isAsync: true,
    aroundRender: action.type === 'render',
  }));

/** How many outer calls two steps have in common. */
function commonCalls(a: Step | undefined, b: Step | undefined): number {
  const [first, second] = [callChain(a).slice(0, -1), callChain(b).slice(0, -1)];
  const isShared = ({ file, line }: Source, at: number): boolean =>
    second[at]?.file === file && second[at].line === line;
  const differs = first.findIndex((source, at) => !isShared(source, at));
  return differs < 0 ? first.length : differs;
}

/** Returns a function that says whether a check would have a different result after these updates. */
function sensitivity(index: TraceIndex, updates: UpdateEvent[]): (step: Step) => 'yes' | 'maybe' | undefined {
  const commits = updates.flatMap(({ commit }) => index.get('commit', commit) ?? []);
  const [shown, hidden] = [
    commits.flatMap((one) => findableIn(one, 'shown')),
    commits.flatMap((one) => findableIn(one, 'hidden')),
  ];
  const changesScreen = shown.length + hidden.length > 0;
  // If the test was cleaned up before React rendered an update, any check may depend on its absence.
  const isUnrendered = updates.some(({ commit, unchanged }) => commit === undefined && !unchanged);
  return (step) => {
    const testId = /ByTestId\("(.*?)"/.exec(step.label)?.[1];
    const matches: ((element: Findable) => boolean) | undefined = testId
      ? (element) => element.testId === testId
      : queryMatcher(step);
    const looksForAbsence = step.name.startsWith('query');
    // An element that is replaced by another of its kind is still found.
    const change = matches ? shown.filter(matches).length - hidden.filter(matches).length : 0;
    if (change < 0 || (looksForAbsence && change > 0)) return 'yes';
    // It says what the present screen lacks, and would pass on the next screen without looking at this one.
    if (changesScreen && step.checks?.some(({ of, absent }) => of === 'element' && absent)) return 'yes';

    if (isUnrendered) return /^(query|assertion)$/.test(step.type) ? 'maybe' : undefined;
    if (looksForAbsence) return changesScreen && !matches ? 'maybe' : undefined;
    if (step.type !== 'assertion') return undefined;
    if (step.name.startsWith('not.') && step.subject !== undefined) return 'maybe';
    // With no query before it, we do not know where its value came from. It may be a hook's result.
    const previous = index.of('step')[index.of('step').indexOf(step) - 1];
    return previous?.type !== 'query' && (step.subject === undefined || (step.subject === 'element' && changesScreen))
      ? 'maybe'
      : undefined;
  };
}

/** Matchers that a `waitFor` would weaken or repeat to no purpose, because they pass when nothing has happened. */
const PASSES_AT_ONCE = /^not\.|^toBe(Null|Undefined|Falsy|EmptyDOMElement)$|^toThrow/;

/** Makes one of the test's own checks wait, which also lets the pending promises and their renders finish. */
function intoWait(check: Step | undefined, previous: Step | undefined, action: Step | undefined): Change[] {
  if (!check) return [];
  const { source, name: call, label, calledFrom } = check;
  const inHelper = calledFrom && 'optional';
  const site = { source, call, label, inHelper, action: callChain(action)[commonCalls(action, check)] } as const;
  if (check.type === 'query') return call.startsWith('get') ? [{ ...site, type: 'use-find-by' }] : [];
  const isAboutAbsence =
    PASSES_AT_ONCE.test(call) || previous?.name.startsWith('query') || /\((0|false)\)$/.test(label);
  return check.type === 'assertion' && !isAboutAbsence && !isSnapshot(check)
    ? [{ ...site, type: 'wrap-in-wait-for' }]
    : [];
}

/** The last action that caused one of these updates before the first of them came, or else the last action of all. */
export function actionToWaitFor(index: TraceIndex, updates: readonly UpdateEvent[]): Step | undefined {
  const causes = new Set(updates.map((update) => actionBehind(index, update)));
  const earlier = locatedSteps(index).slice(0, stepsBefore(index, updates[0]!));
  return earlier.findLast((step) => causes.has(step)) ?? earlier.findLast(isAction);
}

/**
 * The ways to wait for these updates, best first: for something on screen or for the end of an animation, in a check
 * that the test already has, with `act`, and last with this package's `settled()`.
 */
export function waitChanges(index: TraceIndex, updates: UpdateEvent[]): Change[] {
  const { trace, host } = index;
  const first = updates[0]!;
  const all = withResultingUpdates(index, updates);
  const action = actionToWaitFor(index, updates);
  const steps = locatedSteps(index);
  const reached = stepsBefore(index, first);
  const isLate = first.verdict === 'late';
  const last = steps[reached - 1];
  const next = isLate || (steps[reached]?.id ?? Infinity) > playEndId(index) ? undefined : steps[reached];
  const sinceAction = action ? steps.slice(steps.indexOf(action) + 1, reached) : [];
  const isSensitive = sensitivity(index, all);
  const risks = new Set(sinceAction.map(isSensitive));
  // A wait after a call that had not returned when the update came would be too late.
  const running = commonCalls(last, next);
  const skipped = Math.min(running, commonCalls(action, last));
  const inHelper = !isLate && commonCalls(action, last) > skipped ? 'needed' : 'optional';

  function early(wait: Wait): Change[] {
    if (!action || risks.has('yes')) return [];
    const returnsNoPromise = !host.bringsTestingLibrary && /^(render|fire-event)$/.test(action.type);
    return callSites(action, skipped, inHelper).map((site) => {
      return { ...site, type: 'add-wait', wait, where: 'after', isSync: returnsNoPromise && site.call !== undefined };
    });
  }
  function late(wait: Wait): Change[] {
    const source = callChain(last)[running];
    return [
      {
        type: 'add-wait',
        wait,
        where: isLate ? 'end' : 'after',
        source,
        action: callChain(action)[skipped],
        keepsChecks: true,
      },
    ];
  }
  const placed = (wait: Wait): Change[] =>
    risks.has('maybe') ? [...late(wait), ...early(wait)] : [...early(wait), ...late(wait)];

  const canWait = !trace.fakeTimers || host.waitsAdvanceFakeTimers;
  const onScreen = canWait ? lastWaitsFor(index, all).flatMap(placed) : [];
  const [sure, unsure]: [Change[], Change[]] = endsTooSoon(index, all) ? [[], onScreen] : [onScreen, []];
  const animations = canWait && animationWaitFor(index, all);
  if (animations) sure.push(...late(animations));
  // Under Jest and Vitest, any wait or async `act` lets the pending promises finish. In a story it would be a finding.
  if (!host.reactWarns) return [...sure, ...placed(SETTLED), ...unsure];
  const canFlush = !tookTime(index, first);
  const [beforeLast, lastCheck] = [sinceAction.at(-2), sinceAction.at(-1)];
  const lastQuery = [beforeLast, lastCheck].find((step) => step?.type === 'query' && !isSensitive(step));
  // `waitFor` calls its callback at once, so the last check still sees what it saw before.
  const lastAssertion =
    lastCheck?.type === 'assertion' && isSensitive(beforeLast ?? lastCheck) !== 'yes' ? lastCheck : undefined;
  const lastFindBy = intoWait(lastQuery, undefined, action);
  const checks = [
    ...(risks.has('yes') || risks.has('maybe') ? [] : intoWait(sinceAction[0], undefined, action)),
    ...lastFindBy,
    ...intoWait(lastAssertion, beforeLast, action).map((change) => ({ ...change, keepsChecks: true })),
  ];
  const waitingChecks = canWait && canFlush ? checks : [];
  const awaited: Change[] = isLate
    ? []
    : [{ type: 'wrap-await-in-act', source: last?.source, after: callChain(last), before: callChain(next) }];
  const mayWrap = action && action.type !== 'user-event' && !risks.has('yes');
  const around = mayWrap ? aroundAction(action, skipped) : [];
  const flushes = [...placed(FLUSH), ...around];
  // A new wait on the last line reads as one more assertion, so the test's own last query is the better place.
  const endsTest = sure[0]?.type === 'add-wait' && sure[0].where === 'end';
  const preferred = endsTest ? waitingChecks.filter((change) => lastFindBy.includes(change)) : [];
  const otherChecks = waitingChecks.filter((change) => !preferred.includes(change));
  return [...preferred, ...sure, ...otherChecks, ...awaited, ...unsure, ...flushes, ...placed(SETTLED)];
}
