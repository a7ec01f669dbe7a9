import type { TraceEvent } from '../../trace/events';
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

function advise(context: RuleContext, { trigger, updates, lead, library }: UpdateGroup): [when: string, fix: string] {
  if (trigger?.kind === 'input' && isRawEvent(context, trigger)) {
    return [
      `outside act, on an event (${trigger.type}) that did not pass through Storybook's Testing Library`,
      "use Storybook's own userEvent or fireEvent, not a second copy of Testing Library; " +
        'put a raw DOM event inside await act(() => …)',
    ];
  }
  if (trigger && isPlay(trigger) && trigger.kind !== 'step' && !library && context.causeOf(lead)?.kind !== 'effect') {
    return [
      'outside act, called from the play function',
      `put the call inside await act(async () => …); for work that it only starts, ${waitFix(context, updates)}`,
    ];
  }
  return [WHEN, `${waitFix(context, updates)} at that point of the play function`];
}

export const unguardedUpdate: Rule<'unguarded-update'> = {
  id: 'unguarded-update',
  severity: 'error',
  check(context) {
    const unguarded = context
      .of('update')
      .filter(
        (update) => update.verdict === 'unguarded' && context.isOpen(update) && !followUpEffects(context).has(update),
      );
    const groups = byTrigger(context, unguarded, (trigger) =>
      isRawEvent(context, trigger) ? 'raw events' : undefined,
    );
    return groups.map((group) => describeGroup(context, group, ...advise(context, group)));
  },
};
