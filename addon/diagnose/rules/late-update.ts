import { formatMs } from '../../trace/describe';
import type { UpdateEvent } from '../../trace/events';
import { changesForUpdates } from '../advice/update-changes';
import { inherit } from '../analysis/chains';
import { wordsOf } from '../advice/idiom';
import { followUpEffects, isTestCode, outlastsWindow } from '../analysis/triggers';
import { repeatingWork } from '../analysis/repetition';
import type { Rule, RuleContext } from '../rule';
import { byTrigger, describeGroup } from '../analysis/update-groups';

/** Recognises updates from work that lands inside the settle window on some runs but not on others. */
function byChance(context: RuleContext, playEnd: number): (update: UpdateEvent) => boolean {
  const reached = inherit<true>(context, (event, chance) => {
    if (isTestCode(event)) return undefined;
    if (outlastsWindow(event, context.settle) && (event.end ?? Infinity) >= playEnd) return true;
    // The window does not wait for unprompted browser events, such as socket messages or an observer's later reports.
    const isAmbient = event.kind === 'input' && (event.cause === undefined || event.type.endsWith('Observer'));
    return (isAmbient && event.at >= playEnd) || chance;
  });
  return (update) => reached.has(update) || followUpEffects(context).has(update);
}

export const lateUpdate: Rule<'late-update'> = {
  id: 'late-update',
  severity: 'error',
  changes: changesForUpdates,
  check(context) {
    const { playEnd, playThrew, trace, host } = context;
    const { play } = wordsOf(trace);
    const late = context
      .of('update')
      .filter(
        (update) => update.verdict === 'late' && (host.reactWarns || !update.unchanged) && context.isOpen(update),
      );
    // A play function that threw never reached its waits.
    if (playEnd === undefined || playThrew || late.length === 0) return [];
    const repeating = repeatingWork(context);
    const isChance = byChance(context, playEnd);
    // With no settle window, these updates happened before the test's own cleanup, and React has warned about them.
    const hasWarned = host.reactWarns && context.settle === 0;
    const oneOff = late.filter((update) => hasWarned || (!repeating.has(update) && !isChance(update)));
    // Nearly every library popup and list measures itself once, and no test has a reason to wait for that.
    const groups = byTrigger(context, oneOff).filter(
      ({ library, trigger }) => !(library && trigger?.kind === 'task' && trigger.type === 'observer'),
    );
    return groups.map((group) => {
      const when = `${formatMs(Math.max(0, group.mainUpdate.at - playEnd))} after ${play} returned`;
      return describeGroup(context, group, when);
    });
  },
};
