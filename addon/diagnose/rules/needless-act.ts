import type { EventOf, TraceEvent } from '../../trace/events';
import { at } from '../advice';
import { causeLine } from '../cause-line';
import { siteOf } from '../triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { lastDuring } from '../time-ranges';
import { groupBy } from '../trace-index';
import { callOf } from '../wait-fix';

type Act = EventOf<'act'>;

interface Needless {
  scope: Act;
  /** Absent when it covers nothing. */
  wrapped?: TraceEvent;
}

/** The story wrote this scope itself. Those that `clock.advance` or a library opens are not the story's to remove. */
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

function findNeedless(context: RuleContext): Needless[] {
  const updates = context.of('update');
  const used = withParents(
    context,
    [...updates, ...context.of('dropped')].map(({ act }) => act),
  );
  // An async act around the event is the cure for a component that suspends.
  const resumed = withParents(
    context,
    updates.filter(({ type }) => type === 'suspense').map(({ act }) => act),
  );
  const steps = groupBy(
    context
      .of('step')
      .filter(({ type, unknownToReact }) => (type === 'wait' && !unknownToReact) || type === 'user-event'),
    ({ act }) => act,
  );
  const rendering = context.of('phase').find(({ name }) => name === 'rendering');
  const render = rendering && updates.find(({ type, cause }) => type === 'root' && cause === rendering.id);
  const aroundRender = withParents(context, [render?.act]);
  return context.of('act').flatMap((scope): Needless[] => {
    if (!isWritten(context, scope) || !context.isOpen(scope) || resumed.has(scope.id)) return [];
    const wrapped = aroundRender.has(scope.id) ? render : steps.get(scope.id)?.[0];
    if (wrapped) return [{ scope, wrapped }];
    return used.has(scope.id) || scope.end === undefined || context.trace.cut ? [] : [{ scope }];
  });
}

function advise(context: RuleContext, { scope, wrapped }: Needless): [message: string, fix: string] {
  const started = [...lastDuring(context.of('request'), scope), ...lastDuring(context.of('timer'), scope)];
  if (!wrapped && !scope.async && started.length > 0) {
    return [
      'act covered no update: it closed before the work that it started.',
      "return that work's promise from the callback, or remove the act and await a findBy query",
    ];
  }
  if (!wrapped) return ['act covered no update.', 'remove it; to wait for later work, await a findBy query'];
  if (wrapped.kind !== 'step') {
    return [
      'act wraps the render, which Storybook already runs inside act.',
      'await mount() alone, then a findBy query for what it loads',
    ];
  }
  // It puts the flag back as it found it, inside the scope. The toolkit's own act resets the flag after each story.
  const leaksFlag = scope.opener === 'explicit' && (wrapped.end ?? Infinity) > (scope.end ?? Infinity);
  const reason = leaksFlag
    ? `which outlives the scope, and so can leave React's act flag set for later ${context.trace.runner ? 'tests' : 'stories'}`
    : wrapped.type === 'wait'
      ? 'and React holds back renders until act ends'
      : 'which already dispatches its events inside act';
  return [`act wraps ${wrapped.label}, ${reason}.`, `await ${callOf(wrapped)} without the act around it`];
}

export const needlessAct: Rule<'needless-act'> = {
  id: 'needless-act',
  severity: 'warn',
  check: (context) =>
    [...groupBy(findNeedless(context), ({ scope, wrapped }) => `${siteOf(scope)} ${wrapped?.kind}`).values()].map(
      (same): Draft => {
        const [{ scope, wrapped }] = same;
        const [message, fix] = advise(context, same[0]);
        return {
          message,
          events: same.flatMap((needless) => [needless.scope, needless.wrapped]),
          count: same.length,
          cause: causeLine(context, scope, scope.source),
          fix: { text: fix, spot: at(scope.source) },
          subject: scope,
          name: [wrapped?.kind === 'step' ? wrapped.name : wrapped ? 'render' : 'empty'],
        };
      },
    ),
};
