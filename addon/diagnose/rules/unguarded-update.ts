import { changesForUpdates } from '../advice/update-changes';
import { wordsOf } from '../advice/idiom';
import { isDuringWaitWithFlagOn, isRawEvent } from '../analysis/set-up-mistakes';
import { startedBy } from '../analysis/started-by';
import { followUpEffects, isTestCode } from '../analysis/triggers';
import type { Rule, RuleContext } from '../rule';
import { byTrigger, describeGroup, type UpdateGroup } from '../analysis/update-groups';
import { advancing } from '../analysis/test-moments';

/** Explains why the update was outside `act`. */
function explainGroup(context: RuleContext, { trigger, mainUpdate }: UpdateGroup): string {
  const { play, testingLibrary } = wordsOf(context.trace);
  const poll = context.get('step', mainUpdate.wait);
  if (poll?.unknownToReact) return `outside act, during ${poll.name}, which React does not know as a wait`;
  if (poll && isDuringWaitWithFlagOn(context, mainUpdate))
    return `outside act, during a ${poll.name} that left React's act flag on`;
  const move = trigger?.kind === 'timer' && trigger.virtual ? advancing(context, mainUpdate) : undefined;
  if (move) return `outside act, when ${move.name} fired its timer`;
  if (trigger?.kind === 'input' && isRawEvent(context, trigger))
    return `outside act, on an event (${trigger.type}) that did not pass through ${testingLibrary}`;
  if (!startedBy(context, mainUpdate)?.byPlay) return `outside act, while ${play} was not waiting for it`;
  return `outside act, ${trigger && isTestCode(trigger) ? `called from ${play}` : `after work that ${play} had started`}`;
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
    return groups.map((group) => describeGroup(context, group, explainGroup(context, group)));
  },
};
