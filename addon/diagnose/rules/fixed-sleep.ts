import { formatMs } from '../../trace/describe';
import type { EventOf, TraceEvent, UpdateEvent } from '../../trace/events';
import { isProblem } from '../../trace/verdict';
import type { Advice } from '../advice/advice';
import { describeChange, type Changes } from '../advice/change';
import { endsTooSoon, lastWaitFor } from '../advice/choose-wait';
import { helperGoesOn, replaceSleep, withoutElement } from '../advice/sleep-advice';
import type { Wait } from '../advice/wait';
import { causeLine } from '../analysis/cause-line';
import { capitalized, wordsOf } from '../advice/idiom';
import { isTestCode, siteOf, triggers } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { lastDuring } from '../analysis/time-ranges';
import { groupBy, type TraceIndex } from '../analysis/trace-index';

type Timer = EventOf<'timer'>;

/** Whether this is a sleep that ran to its end in real time, before the play function returned. */
const isFinishedSleep = (
  { playEnd = -Infinity }: RuleContext,
  { sleep, virtual, outcome, at: start, end }: Timer,
): boolean => sleep === true && !virtual && outcome === 'fired' && start <= playEnd && end! <= playEnd + 1;

/** The updates that a sleep was too short for: their work began before the sleep, and nothing waited for them. */
const missedBy = (context: RuleContext, sleep: Timer): UpdateEvent[] =>
  context
    .of('update')
    .filter((update) => isProblem(update.verdict) && update.id > sleep.id)
    .filter((update) => {
      const work = triggers(context)(update);
      return work !== undefined && !isTestCode(work) && work.id < sleep.id;
    });

/** A sleep with no visible change may be there to check that nothing happens, so it is never removed automatically. */
function changes(index: TraceIndex, [sleep]: readonly TraceEvent[]): Changes {
  if (sleep?.kind !== 'timer') return [];
  const wait = lastWaitFor(index, lastDuring(index.of('update'), sleep));
  return wait ? [[replaceSleep(index, sleep, wait)]] : [];
}

function fixFor(context: RuleContext, sleep: Timer): Advice {
  const { trace } = context;
  const missed = missedBy(context, sleep);
  const wait: Wait =
    lastWaitFor(context, lastDuring(context.of('update'), sleep)) ??
    (endsTooSoon(context, missed) ? { type: 'settled' } : lastWaitFor(context, missed)!);
  // What this test shows would not hold for the helper's other callers.
  if (context.host.reactWarns && (wait.type === 'settled' || helperGoesOn(context, sleep)))
    return withoutElement(context, sleep);
  const advice = describeChange(trace, replaceSleep(context, sleep, wait));
  if (sleep.delay === 0 || missed.length + lastDuring(context.of('update'), sleep).length > 0) return advice;
  const { installClock, advance, clockImport } = wordsOf(trace);
  const text = `${advice.text}; to let time pass, ${installClock} and ${advance(sleep.delay)}`;
  return { ...advice, text, imports: [clockImport, ...(advice.imports ?? [])] };
}

export const fixedSleep: Rule<'fixed-sleep'> = {
  id: 'fixed-sleep',
  severity: 'warn',
  changes,
  check(context) {
    const sleeps = context.of('timer').filter((timer) => isFinishedSleep(context, timer) && context.isOpen(timer));
    // An act around a sleep is removed along with the sleep, so it gets no finding of its own.
    context.claim(context.of('act').filter((scope) => lastDuring(sleeps, scope).length > 0));
    return [...groupBy(sleeps, siteOf).values()].map((same): Draft => {
      const [sleep] = same;
      return {
        message: `${capitalized(wordsOf(context.trace).play)} slept for ${formatMs(sleep.delay)}, which is only a guess at how long the work takes.`,
        events: same,
        count: same.length,
        cause: causeLine(context, sleep, sleep.source),
        fix: fixFor(context, sleep),
        subject: sleep,
        name: [],
      };
    });
  },
};
