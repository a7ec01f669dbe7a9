import { formatMs } from '../../trace/describe';
import type { EventOf } from '../../trace/events';
import { at } from '../advice/advice';
import { causeLine } from '../analysis/cause-line';
import { wordsOf } from '../advice/idiom';
import { triggers, siteOf } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { lastDuring } from '../analysis/time-ranges';
import { groupBy } from '../analysis/trace-index';
import { generousTimeout } from '../advice/choose-wait';

type Wait = EventOf<'step'> & { end: number; timeout: number };

/** A wait that has used more of its timeout than this fails on a machine that is a quarter slower. */
export const SLOW_SHARE = 0.8;

const isSlow = (step: EventOf<'step'>): step is Wait =>
  step.type === 'wait' &&
  step.error === undefined &&
  step.end !== undefined &&
  (step.timeout ?? 0) > 0 &&
  step.end - step.at > SLOW_SHARE * step.timeout!;

function describe(context: RuleContext, waits: [Wait, ...Wait[]]): Draft {
  const [wait] = waits;
  const took = wait.end - wait.at;
  const update = lastDuring(context.of('update'), wait).at(-1);
  const trigger = update && triggers(context)(update);
  const raise = `pass { timeout: ${generousTimeout(took)} }`;
  const isTimer = trigger?.kind === 'timer' && trigger.type === 'timeout';
  const { installClock, advance, clockImport } = wordsOf(context.trace);
  const faster = isTimer
    ? `${installClock} and ${advance(trigger.delay)}, or `
    : trigger?.kind === 'request' && trigger.msw === 'handled'
      ? 'if the handler has a delay, shorten it; or '
      : '';
  return {
    message:
      took > wait.timeout
        ? `${wait.label} took ${formatMs(took)}, past its ${formatMs(wait.timeout)}, and passed only because the page was too busy to time it out.`
        : `${wait.label} took ${formatMs(took)} of its ${formatMs(wait.timeout)}, so a slower machine will fail it.`,
    events: [...waits, trigger],
    count: waits.length,
    cause: causeLine(context, trigger ?? wait, wait.source),
    fix: { text: faster + raise, imports: isTimer ? [clockImport] : [], location: at(wait.source) },
    subject: wait,
    name: [wait.name],
  };
}

export const slowWait: Rule<'slow-wait'> = {
  id: 'slow-wait',
  severity: 'warn',
  check: (context) =>
    [...groupBy(context.of('step').filter(isSlow).filter(context.isOpen), siteOf).values()].map((waits) =>
      describe(context, waits),
    ),
};
