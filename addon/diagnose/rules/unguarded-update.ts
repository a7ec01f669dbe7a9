import type { TraceEvent } from '../../trace/events';
import { at, spotInTest, type Advice } from '../advice';
import { setOffBy } from '../set-off-by';
import { followUpEffects, isPlay } from '../triggers';
import type { Rule, RuleContext } from '../rule';
import { byTrigger, describeGroup, type UpdateGroup } from '../update-groups';
import { waitFix } from '../wait-fix';

const WHEN = 'outside act, while the play function was not waiting for it';

/** An event on an element that play dispatched without Storybook's Testing Library. */
function isRawEvent(context: RuleContext, trigger: TraceEvent | undefined): boolean {
  if (trigger?.kind !== 'input' || trigger.person || trigger.type.endsWith('Observer')) return false;
  const cause = context.causeOf(trigger);
  if (cause?.kind === 'timer') return cause.sleep === true || /testing-library/.test(cause.package ?? '');
  return cause?.kind === 'phase' || (cause?.kind === 'step' && cause.type === 'group');
}

function advise(context: RuleContext, { trigger, updates, lead }: UpdateGroup): [when: string, fix: Advice] {
  const call = setOffBy(context, lead);
  const wait = waitFix(context, updates);
  if (trigger?.kind === 'input' && isRawEvent(context, trigger)) {
    return [
      `outside act, on an event (${trigger.type}) that did not pass through Storybook's Testing Library`,
      trigger.source
        ? {
            text: 'put the call inside await act(async () => …), or use userEvent',
            imports: ['act'],
            spot: at(trigger.source),
          }
        : {
            text: "use Storybook's own userEvent or fireEvent, not a second copy of Testing Library",
            spot: spotInTest(context, lead),
          },
    ];
  }
  if (call?.byPlay) {
    const source = trigger && isPlay(trigger) && !lead.package ? (lead.calledFrom ?? lead.source) : call.source;
    return [
      'outside act, called from the play function',
      {
        text: `put the call inside await act(async () => …); for work that it only starts, ${wait.text}`,
        imports: ['act', ...(wait.imports ?? [])],
        spot: source ? at(source) : spotInTest(context, lead),
      },
    ];
  }
  return [WHEN, { ...wait, spot: spotInTest(context, lead) }];
}

export const unguardedUpdate: Rule<'unguarded-update'> = {
  id: 'unguarded-update',
  severity: 'error',
  check(context) {
    const unguarded = context
      .of('update')
      .filter(
        (update) =>
          update.verdict === 'unguarded' &&
          !update.unchanged &&
          context.isOpen(update) &&
          !followUpEffects(context).has(update),
      );
    const groups = byTrigger(context, unguarded, (trigger) =>
      isRawEvent(context, trigger) ? 'raw events' : undefined,
    );
    return groups.map((group) => describeGroup(context, group, ...advise(context, group)));
  },
};
