import type { TraceEvent } from '../../trace/events';
import { at, locationInTest, type Advice } from '../advice/advice';
import { changesForUpdates } from '../advice/update-changes';
import { wordsOf } from '../advice/idiom';
import { startedBy } from '../analysis/started-by';
import { followUpEffects, isTestCode } from '../analysis/triggers';
import type { Rule, RuleContext } from '../rule';
import { byTrigger, describeGroup, type UpdateGroup } from '../analysis/update-groups';
import { advancing } from '../analysis/test-moments';

const isUnconfigured = (context: RuleContext, step: TraceEvent): boolean =>
  !context.host.bringsTestingLibrary && !context.of('act').some(({ cause }) => cause === step.id);

/** Whether this is a DOM event that the play function dispatched without Storybook's Testing Library. */
function isRawEvent(context: RuleContext, trigger: TraceEvent | undefined): boolean {
  if (trigger?.kind !== 'input' || trigger.person || trigger.type.endsWith('Observer')) return false;
  const cause = context.causeOf(trigger);
  if (cause?.kind === 'timer') return cause.sleep === true || /testing-library/.test(cause.package ?? '');
  // user-event dispatches inside act only if React Testing Library has configured its copy of Testing Library.
  if (cause?.kind === 'step' && cause.type === 'user-event') return isUnconfigured(context, cause);
  return cause?.kind === 'phase' || (cause?.kind === 'step' && cause.type === 'group');
}

/** Explains why the update was outside `act`. If the project's setup is the reason, also says how to fix the setup. */
function explainGroup(context: RuleContext, { trigger, mainUpdate }: UpdateGroup): [when: string, instead?: Advice] {
  const { play, testingLibrary } = wordsOf(context.trace);
  const poll = context.get('step', mainUpdate.wait);
  if (poll?.unknownToReact) return [`outside act, during ${poll.name}, which React does not know as a wait`];
  if (poll?.type === 'wait' && context.host.reactWarns) {
    const text =
      'use one copy of @testing-library/dom, or for composed stories call setProjectAnnotations() and its beforeAll';
    return [`outside act, during a ${poll.name} that left React's act flag on`, { text, location: at(poll.source) }];
  }
  const move = trigger?.kind === 'timer' && trigger.virtual ? advancing(context, mainUpdate) : undefined;
  if (move) return [`outside act, when ${move.name} fired its timer`];
  if (trigger?.kind === 'input' && isRawEvent(context, trigger)) {
    const when = `outside act, on an event (${trigger.type}) that did not pass through ${testingLibrary}`;
    const text = context.host.bringsTestingLibrary
      ? "use Storybook's own userEvent or fireEvent, not a second copy of Testing Library"
      : 'install one version of @testing-library/dom, so that user-event and React Testing Library share it';
    return trigger.source ? [when] : [when, { text, location: locationInTest(context, mainUpdate) }];
  }
  if (!startedBy(context, mainUpdate)?.byPlay) return [`outside act, while ${play} was not waiting for it`];
  return [
    `outside act, ${trigger && isTestCode(trigger) ? `called from ${play}` : `after work that ${play} had started`}`,
  ];
}

export const unguardedUpdate: Rule<'unguarded-update'> = {
  id: 'unguarded-update',
  severity: 'error',
  changes: changesForUpdates,
  check(context) {
    const unguarded = context.of('update').filter(
      (update) =>
        update.verdict === 'unguarded' &&
        context.isOpen(update) &&
        // Under Jest and Vitest, React has warned about the update whatever its cause.
        (context.host.reactWarns || (!update.unchanged && !followUpEffects(context).has(update))),
    );
    const groups = byTrigger(context, unguarded, (trigger) =>
      isRawEvent(context, trigger) ? 'raw events' : undefined,
    );
    return groups.map((group) => describeGroup(context, group, ...explainGroup(context, group)));
  },
};
