import { formatMs } from '../../trace/describe';
import type { EventOf, UpdateEvent } from '../../trace/events';
import { isProblem } from '../../trace/verdict';
import { at, type Advice } from '../advice';
import { causeLine } from '../cause-line';
import { capitalized, wordsOf } from '../idiom';
import { isPlay, siteOf, triggers } from '../triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { firstPast, lastDuring } from '../time-ranges';
import { groupBy } from '../trace-index';
import { waitFix } from '../wait-fix';

type Timer = EventOf<'timer'>;

/** Play stood still until this timer fired. One that play went on beside, or never saw fire, is a deadline or a mock. */
function heldPlayUp(context: RuleContext, timer: Timer): boolean {
  const { sleep, virtual, outcome, id, end = Infinity } = timer;
  if (!sleep || virtual || outcome !== 'fired') return false;
  const steps = context.of('step');
  const next = steps[firstPast(steps, (step) => step.id > id)];
  if (next && next.at < Math.min(end, timer.at + timer.delay / 2) && next.cause !== id) return false;
  return timer.at <= (context.playEnd ?? -Infinity) && end <= (context.playEnd ?? 0) + 1;
}

/** The updates that a sleep was too short for: their work began before it, and nothing waited for them. */
const missedBy = (context: RuleContext, sleep: Timer): UpdateEvent[] =>
  context
    .of('update')
    .filter((update) => isProblem(update.verdict) && update.id > sleep.id)
    .filter((update) => {
      const work = triggers(context)(update);
      return work !== undefined && !isPlay(work) && work.id < sleep.id;
    });

function fixFor(context: RuleContext, sleep: Timer): Advice {
  const during = lastDuring(context.of('update'), sleep);
  const updates = during.length > 0 ? during : missedBy(context, sleep);
  const wait = waitFix(context, updates);
  const text = `${wait.text} in place of the sleep`;
  if (updates.length > 0 || sleep.delay === 0) return { ...wait, text };
  const { installClock, advance } = wordsOf(context.trace);
  return {
    text: `${text}; to let time pass, ${installClock} and ${advance(sleep.delay)}`,
    imports: ['clock', 'settled'],
  };
}

export const fixedSleep: Rule<'fixed-sleep'> = {
  id: 'fixed-sleep',
  severity: 'warn',
  check(context) {
    const sleeps = context.of('timer').filter((timer) => heldPlayUp(context, timer) && context.isOpen(timer));
    // An act around a sleep is there for the sleep, whatever else it holds, and goes with it.
    context.claim(context.of('act').filter((scope) => lastDuring(sleeps, scope).length > 0));
    return [...groupBy(sleeps, siteOf).values()].map((same): Draft => {
      const [sleep] = same;
      return {
        message: `${capitalized(wordsOf(context.trace).play)} slept for ${formatMs(sleep.delay)}, which is only a guess at how long the work takes.`,
        events: same,
        count: same.length,
        cause: causeLine(context, sleep, sleep.source),
        fix: { ...fixFor(context, sleep), spot: at(sleep.source) },
        subject: sleep,
        name: [],
      };
    });
  },
};
