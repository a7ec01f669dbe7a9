import type { EventOf, TraceEvent } from '../../trace/events';
import { isProblem } from '../../trace/verdict';
import { at } from '../advice/advice';
import { describeChange, type Changes } from '../advice/change';
import { causeLine } from '../analysis/cause-line';
import { inherit } from '../analysis/chains';
import { wordsOf } from '../advice/idiom';
import { linesToAwait } from '../advice/remove-act';
import { playEndId } from '../analysis/test-moments';
import { isTestCode, siteOf } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy, perTrace, type TraceIndex } from '../analysis/trace-index';

type Act = EventOf<'act'>;

const RETURN_THE_PROMISE = "return that work's promise from the callback, or remove the act and await a findBy query";

interface Needless {
  scope: Act;
  /** The render or the step that needs no `act`. */
  wrapped?: TraceEvent;
  /** The work that the scope started and did not wait for. */
  missed?: TraceEvent;
}

/** Whether the story wrote this scope itself. It cannot remove the scopes that `clock.advance` or a library opens. */
function isWritten(context: RuleContext, scope: Act): boolean {
  if (scope.opener === 'explicit') return scope.package === undefined;
  const call = context.get('step', scope.cause);
  return scope.opener === 'toolkit' && (call?.type !== 'toolkit' || call.name === 'act');
}

/** The ids of these scopes and of all the scopes around them. */
function withParents(context: RuleContext, ids: (number | undefined)[]): Set<number | undefined> {
  const all = new Set(ids);
  for (const id of all) all.add(context.get('act', id)?.parent);
  return all;
}

/** The requests, tasks and promise-settling timers that led to an update outside `act` and outside any wait. */
const unguardedWork = perTrace((index) => {
  const firstWork = inherit<TraceEvent>(index, (event, work) => {
    if (isTestCode(event) || event.kind === 'input') return undefined;
    const isWork = event.kind === 'request' || event.kind === 'task' || (event.kind === 'timer' && event.promise);
    return work ?? (isWork ? event : undefined);
  });
  const problems = index.of('update').filter(({ verdict }) => isProblem(verdict));
  return [...new Set(problems.flatMap((update) => firstWork.get(update) ?? []))];
});

/** The work that the callback of a synchronous scope started, and whose update then had no `act` around it. */
const missedBy = (context: RuleContext, scope: Act): TraceEvent | undefined =>
  scope.async
    ? undefined
    : unguardedWork(context).find(({ id, at, cause }) => id > scope.id && at <= scope.end! && cause === scope.cause);

/**
 * Whether this scope could not contain an update in any run: no component has an effect, the story has started no work,
 * and it checks nothing afterwards. Jest and Vitest are exempt, because a shared render helper often ends with such a
 * flush for the components that need it.
 */
function hasNothingToCover(context: RuleContext, scope: Act): boolean {
  if (!context.host.renders || scope.afterEffects || !scope.source || context.of('mount').length === 0) return false;
  const play = context.of('phase').find(({ name }) => name === 'playing');
  const end = playEndId(context);
  if (!play || scope.id < play.id || scope.id > end) return false;
  return context.trace.events.every((event) => {
    if (event.id > end || event === scope || event.kind === 'phase') return true;
    if (event.id > scope.id) return false;
    if (event.kind === 'step')
      return ['render', 'query', 'assertion', 'group'].includes(event.type) || event.id === scope.cause;
    return event.kind === 'update' ? event.type === 'root' : ['act', 'commit', 'mount'].includes(event.kind);
  });
}

function findNeedless(context: RuleContext): Needless[] {
  const updates = context.of('update');
  const used = withParents(
    context,
    [...updates, ...context.of('dropped')].map(({ act }) => act),
  );
  // An async `act` around the event is the right fix for a component that suspends.
  const resumed = withParents(
    context,
    updates.filter(({ type }) => type === 'suspense').map(({ act }) => act),
  );
  const steps = groupBy(
    context
      .of('step')
      .filter(({ type, unknownToReact }) => (type === 'wait' && !unknownToReact) || type === 'user-event')
      // A step that a handler or an effect made, through a callback from the test, is not written inside the scope.
      .filter(({ cause }) => !context.get('input', cause) && !context.get('effect', cause)),
    ({ act }) => act,
  );
  const rendering = context.of('phase').find(({ name }) => name === 'rendering');
  const render = rendering && updates.find(({ type, cause }) => type === 'root' && cause === rendering.id);
  const aroundRender = withParents(context, [render?.act]);
  return context.of('act').flatMap((scope): Needless[] => {
    if (!isWritten(context, scope) || !context.isOpen(scope) || resumed.has(scope.id)) return [];
    const wrapped = aroundRender.has(scope.id) ? render : steps.get(scope.id)?.[0];
    if (wrapped) return [{ scope, wrapped }];
    // A scope with no update in this run proves nothing, because with other timing it may contain an update.
    if (used.has(scope.id) || scope.end === undefined || context.trace.cut) return [];
    const missed = missedBy(context, scope);
    return missed || hasNothingToCover(context, scope) ? [{ scope, missed }] : [];
  });
}

/** An `act` in the callback of a wait has no line of its own. It shows when React warns about an update in it. */
function insideWaits(context: RuleContext): Draft[] {
  const scopes = context
    .of('act')
    .filter((scope) => scope.flagWarnings && scope.opener === 'testing-library' && context.isOpen(scope));
  return [...groupBy(scopes, ({ cause }) => context.get('step', cause))].flatMap(([wait, same]): Draft[] => {
    if (!context.host.reactWarns || wait?.type !== 'wait' || !context.isOpen(wait)) return [];
    const text = 'move what is inside the act in front of the wait, without the act, and leave only assertions there';
    return [
      {
        message: `The callback of ${wait.name} calls act around a wait or userEvent, so React warns "not configured to support act".`,
        events: [wait, ...same],
        count: 1,
        cause: causeLine(context, wait, wait.source),
        fix: { text, location: at(wait.source) },
        subject: wait,
        name: ['inside', wait.name],
      },
    ];
  });
}

function changes(index: TraceIndex, events: readonly TraceEvent[]): Changes {
  const [scope] = events;
  if (scope?.kind !== 'act') return [];
  const wrapsRender = events.some((event) => event.kind === 'update' && event.type === 'root');
  const awaited = wrapsRender ? 'all' : linesToAwait(index, scope);
  return [
    [{ type: 'remove-act', awaited, call: 'act', source: scope.source ?? index.get('step', scope.cause)?.source }],
  ];
}

function messageOf(context: RuleContext, { scope, wrapped, missed }: Needless): string {
  if (missed) return 'act covered no update: it closed before the work that it started.';
  if (!wrapped) return 'act covered no update, and nothing could have caused one.';
  if (wrapped.kind !== 'step') return 'act wraps the render, which Storybook already runs inside act.';
  // A wait that outlives the scope restores the flag to true. The toolkit's own `act` resets the flag after each story.
  const leaksFlag = scope.opener === 'explicit' && (wrapped.end ?? Infinity) > (scope.end ?? Infinity);
  const reason = leaksFlag
    ? `which outlives the scope, and so can leave React's act flag set for later ${wordsOf(context.trace).stories}`
    : wrapped.type === 'wait'
      ? 'and React holds back renders until act ends'
      : 'which already dispatches its events inside act';
  return `act wraps ${wrapped.label}, ${reason}.`;
}

export const needlessAct: Rule<'needless-act'> = {
  id: 'needless-act',
  severity: 'warn',
  changes,
  check: (context) => [
    ...[...groupBy(findNeedless(context), ({ scope, wrapped }) => `${siteOf(scope)} ${wrapped?.kind}`).values()].map(
      (same): Draft => {
        const [{ scope, wrapped, missed }] = same;
        return {
          message: messageOf(context, same[0]),
          events: same.flatMap((needless) => [needless.scope, needless.wrapped]),
          count: same.length,
          cause: causeLine(context, scope, scope.source),
          fix: missed
            ? { text: RETURN_THE_PROMISE, location: at(scope.source) }
            : describeChange(context.trace, changes(context, wrapped ? [scope, wrapped] : [scope])[0]![0]!),
          subject: scope,
          name: [wrapped?.kind === 'step' ? wrapped.name : wrapped ? 'render' : 'empty'],
        };
      },
    ),
    ...insideWaits(context),
  ],
};
