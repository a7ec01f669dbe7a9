import type { TraceEvent } from '../../trace/events';
import { aftermath, isPlay } from '../origin';
import type { Rule, RuleContext } from '../rule';
import { byOrigin, describeGroup, type UpdateGroup } from '../update-groups';
import { waitFix } from '../wait-fix';

const WHEN = 'outside act, while the play function was not waiting for it';

/** An event on an element that play dispatched without Storybook's Testing Library. */
function isRawEvent(context: RuleContext, origin: TraceEvent | undefined): boolean {
  if (origin?.kind !== 'input' || origin.person || origin.type.endsWith('Observer')) return false;
  const cause = context.causeOf(origin);
  if (cause?.kind === 'timer') return cause.sleep === true || /testing-library/.test(cause.package ?? '');
  return cause?.kind === 'phase' || (cause?.kind === 'step' && cause.type === 'group');
}

function advise(context: RuleContext, { origin, updates, lead, library }: UpdateGroup): [when: string, fix: string] {
  if (origin?.kind === 'input' && isRawEvent(context, origin)) {
    return [
      `outside act, on an event (${origin.type}) that did not pass through Storybook's Testing Library`,
      "use Storybook's own userEvent or fireEvent, not a second copy of Testing Library; " +
        'put a raw DOM event inside await act(() => …)',
    ];
  }
  if (origin && isPlay(origin) && origin.kind !== 'step' && !library && context.causeOf(lead)?.kind !== 'effect') {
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
      .filter((update) => update.verdict === 'unguarded' && context.isOpen(update) && !aftermath(context).has(update));
    const groups = byOrigin(context, unguarded, (origin) => (isRawEvent(context, origin) ? 'raw events' : undefined));
    return groups.map((group) => describeGroup(context, group, ...advise(context, group)));
  },
};
