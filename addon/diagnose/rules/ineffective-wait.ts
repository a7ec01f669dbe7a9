import type { EventOf, TraceEvent } from '../../trace/events';
import { at } from '../advice/advice';
import { describeChange, type Changes } from '../advice/change';
import { assertInWait, describePending, waitsBeforeCheck } from '../advice/check-changes';
import { wordsOf } from '../advice/idiom';
import { causeLine } from '../analysis/cause-line';
import { lastChecks } from '../analysis/action-checks';
import { namedWork, pendingAt } from '../analysis/pending-at-check';
import { playEndId } from '../analysis/test-moments';
import { groupBy, type TraceIndex } from '../analysis/trace-index';
import { siteOf } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';

type Step = EventOf<'step'>;

function changes(index: TraceIndex, [step]: readonly TraceEvent[]): Changes {
  if (step?.kind !== 'step') return [];
  if (step.onlyReturns) return [[assertInWait(step)]];
  const check = step.checks?.at(-1);
  return check ? [waitsBeforeCheck(index, step, check, pendingAt(index, check))] : [];
}

/** A wait whose callback returned true guards nothing either, but that does no harm if a later step would fail. */
function cannotThrow(context: RuleContext): Draft[] {
  const steps = context.of('step').filter(({ id, type }) => id < playEndId(context) && type !== 'group');
  const waits = steps.filter(
    (step) => step.onlyReturns && (step.noMatcher || step.returned !== undefined || step === steps.at(-1)),
  );
  return [...groupBy(waits.filter(context.isOpen), siteOf).values()].map((same) => {
    const [wait] = same;
    const result = wait.returned
      ? `returned ${wait.returned}, and the wait ended all the same`
      : wait.noMatcher
        ? 'calls expect without a matcher'
        : 'only returns a value';
    return {
      message: `${wait.label} cannot fail: its callback ${result}. A wait goes on only while its callback throws.`,
      events: same,
      count: same.length,
      cause: causeLine(context, wait, wait.source),
      fix: describeChange(context.trace, changes(context, same)[0]![0]!),
      subject: wait,
      name: [wait.name],
    };
  });
}

/** All that the test checks after its last action is a wait for something that was there before that action. */
function alreadyMet(context: RuleContext): Draft[] {
  const { since, action, checks } = lastChecks(context);
  const isOld = checks.every(({ check }) => (check.shownBy ?? since) < since && !check.state && !check.gone);
  // A wait that other checks follow only prepares for those.
  const wait = checks.at(-1);
  if (
    wait?.step.type !== 'wait' ||
    !isOld ||
    !action ||
    action.type === 'render' ||
    wait.step.polled ||
    wait.step.onlyReturns
  )
    return [];
  const [pending] = pendingAt(context, wait.check).filter((one) => one.action >= since && !one.isIdle);
  const step: Step = wait.step;
  if (!pending || !context.isOpen(step)) return [];
  const work = describePending(context, pending);
  const [best] = changes(context, [step])[0]!;
  const cause = namedWork(context, pending.work);
  return [
    {
      message:
        `${step.label} was satisfied by an element from before ${action.label}, while ${work} was still pending. ` +
        `Nothing in ${wordsOf(context.trace).play} checks the result of that action.`,
      events: [step, pending.work, action],
      count: 1,
      cause: causeLine(context, cause, 'source' in cause ? cause.source : undefined),
      fix:
        best?.type === 'add-wait' && 'query' in best.wait
          ? describeChange(context.trace, best)
          : { text: `wait for something that ${work} changes`, location: at(step.source) },
      subject: step,
      name: [step.name],
    },
  ];
}

export const ineffectiveWait: Rule<'ineffective-wait'> = {
  id: 'ineffective-wait',
  severity: 'warn',
  changes,
  // The explanation of a failure names a wait that did not wait.
  check: (context) => (context.trace.status === 'passed' ? [...cannotThrow(context), ...alreadyMet(context)] : []),
};
