import type { EventOf } from '../../trace/events';
import { at } from '../advice';
import { causeLine } from '../cause-line';
import { withEffects } from '../chains';
import { wordsOf } from '../idiom';
import { siteOf } from '../triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy } from '../trace-index';

type Act = EventOf<'act'>;

const misuses = ({ act }: ReturnType<typeof wordsOf>) =>
  ({
    'not-awaited': ['An async act was not awaited.', 'put await before this act(…)'],
    overlap: ['Two act scopes overlapped.', 'await each act before the next begins, or do both things in one'],
    'no-environment': [
      "React's own act was called while IS_REACT_ACT_ENVIRONMENT was not set.",
      `call ${act} in its place, which sets that flag`,
    ],
    suspended: [
      'A component suspended inside a synchronous act, where React cannot resume it.',
      'await act(async () => { fireEvent.click(…) }), with the event that reveals the component',
    ],
  }) as const;

/** The graver first: a scope that nobody awaits also overlaps the next. */
const GRAVITY = ['not-awaited', 'overlap', 'no-environment', 'suspended'] as const;

/** Storybook's and Testing Library's scopes go wrong only because of one of the story's, or because of Suspense. */
const misusesOf = ({ opener, misuse = [] }: Act) =>
  misuse.filter((kind) => opener !== 'storybook' && (opener !== 'testing-library' || kind === 'suspended'));

/** Scopes that were open together are one mistake. */
function tangles(scopes: Act[]): Act[][] {
  const groups: Act[][] = [];
  let openUntil = -Infinity;
  for (const scope of scopes) {
    if (scope.at < openUntil) groups.at(-1)!.push(scope);
    else groups.push([scope]);
    openUntil = Math.max(openUntil, scope.end ?? Infinity);
  }
  return groups;
}

function gravest(scopes: Act[]) {
  const misuse = GRAVITY.find((kind) => scopes.some((scope) => misusesOf(scope).includes(kind)))!;
  return { misuse, scope: scopes.find((scope) => misusesOf(scope).includes(misuse))!, scopes };
}

function claimSymptoms(context: RuleContext, scopes: Act[]): void {
  const ids = new Set<number | undefined>(scopes.map(({ id }) => id));
  const unawaited = scopes.filter(({ misuse }) => misuse?.includes('not-awaited'));
  const suspended = scopes.some(({ misuse }) => misuse?.includes('suspended'));
  const calls = scopes.flatMap((scope) => context.get('step', scope.cause) ?? []).filter(({ name }) => name === 'act');
  context.claim([...scopes, ...calls, ...context.of('step').filter(({ act }) => ids.has(act))]);
  if (unawaited.length > 0) context.claim(context.of('update').filter(({ verdict }) => verdict === 'late'));
  if (suspended)
    context.claim(
      withEffects(
        context,
        context.of('update').filter(({ type }) => type === 'suspense'),
      ),
    );
}

export const actMisuse: Rule<'act-misuse'> = {
  id: 'act-misuse',
  severity: 'error',
  check(context) {
    const scopes = context.of('act').filter((scope) => misusesOf(scope).length > 0 && context.isOpen(scope));
    claimSymptoms(context, scopes);
    const sourceOf = (scope: Act) => scope.source ?? context.get('step', scope.cause)?.source;
    const mistakes = tangles(scopes).map(gravest);
    const groups = groupBy(
      mistakes,
      ({ misuse, scope }) => `${misuse} ${siteOf({ ...scope, source: sourceOf(scope) })}`,
    );
    return [...groups.values()].map((same): Draft => {
      const [{ misuse, scope }] = same;
      const [message, fix] = misuses(wordsOf(context.trace))[misuse];
      return {
        message,
        events: [scope, ...same.flatMap(({ scopes }) => scopes)],
        count: same.length,
        cause: causeLine(context, scope, sourceOf(scope)),
        fix: {
          text: fix,
          imports: misuse === 'no-environment' || misuse === 'suspended' ? ['act'] : [],
          spot: at(sourceOf(scope)),
        },
        subject: { source: sourceOf(scope) },
        name: [misuse],
      };
    });
  },
};
