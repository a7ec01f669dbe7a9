import type { EventOf, TraceEvent } from '../../trace/events';
import { describeChange, type Change, type Changes } from '../advice/change';
import { causeLine } from '../analysis/cause-line';
import { wordsOf } from '../advice/idiom';
import { linesToAwait } from '../advice/remove-act';
import { siteOf } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy, type TraceIndex } from '../analysis/trace-index';

type Step = EventOf<'step'>;

const isAsync = ({ type, name }: Step): boolean =>
  type === 'assertion' ? /\b(resolves|rejects)\b/.test(name) : ['wait', 'user-event', 'toolkit'].includes(type);

function stillRunning(context: RuleContext): Step[] {
  const { playEnd, playThrew, trace } = context;
  if (playEnd === undefined) return [];
  const closing = context.of('phase').find(({ name }) => name === 'settling')?.id ?? Infinity;
  const steps = context.of('step').filter(({ id, at }) => id < closing && at <= playEnd);
  // When one promise under `Promise.all` rejects, the others are left running through no fault of the story.
  const failure = playThrew
    ? steps.findLast((step) => step.error !== undefined && (step.end ?? Infinity) <= playEnd)
    : undefined;
  if (failure && isAsync(failure)) return [];
  const isRunning = ({ end }: Step): boolean => (end === undefined ? !trace.cut : end > playEnd);
  // A test that times out is still awaiting its step.
  return steps.filter(
    (step) => isAsync(step) && isRunning(step) && (!playThrew || !context.host.timesOut || step.unawaited),
  );
}

/** user-event turns React's act flag off, so React would warn about each update if it were awaited inside an `act`. */
function withoutActAround(index: TraceIndex, step: Step | undefined): Change[] {
  const scope = index.get('act', step?.act);
  if (step?.type !== 'user-event' || !step.source || scope?.opener !== 'explicit' || !scope.source) return [];
  if (scope.package !== undefined || !index.host.reactWarns) return [];
  return [{ type: 'remove-act', awaited: linesToAwait(index, scope), call: 'act', source: scope.source }];
}

/** If a `step()` around the call was not awaited, we add the `await` to that `step()` first. */
function changes(index: TraceIndex, events: readonly TraceEvent[]): Changes {
  const steps = events.filter((event) => event.kind === 'step');
  const calls = [...steps.filter(({ type }) => type === 'group'), ...steps.slice(0, 1)];
  const isInExpect = steps.some(({ promiseOf }) => promiseOf === steps[0]!.id);
  const awaits = calls.map(({ source, name }): Change => ({ type: 'add-await', source, call: name, isInExpect }));
  return [[...withoutActAround(index, steps[0]), ...awaits]];
}

function describe(context: RuleContext, steps: [Step, ...Step[]], assertion?: Step, group?: Step): Draft {
  const [step] = steps;
  const events = [...steps, assertion, group].filter((event) => event !== undefined);
  const outcome = step.error === undefined ? '' : ' It failed later, unnoticed.';
  return {
    message: assertion
      ? `${assertion.name} was given the promise of ${step.label}, not its result.`
      : step.unawaited
        ? `Nothing awaited ${step.label}.${outcome}`
        : `${step.label} was still running when ${wordsOf(context.trace).play} ${context.playThrew ? 'threw' : 'returned'}.${outcome}`,
    events,
    count: steps.length,
    cause: causeLine(context, step, (group ?? step).source),
    fix: describeChange(context.trace, changes(context, events)[0]![0]!),
    subject: group ?? step,
    name: [step.name],
  };
}

export const missingAwait: Rule<'missing-await'> = {
  id: 'missing-await',
  severity: 'error',
  changes,
  check(context) {
    const asserted = new Map<Step, Step>();
    for (const assertion of context.of('step')) {
      const step = context.get('step', assertion.promiseOf);
      if (step) asserted.set(step, assertion);
    }
    const running = stillRunning(context);
    // A test that threw may not have reached its `await`.
    const dropped = context.playThrew ? [] : context.of('step').filter(({ unawaited }) => unawaited);
    const steps = [...new Set([...asserted.keys(), ...running, ...dropped])].filter(context.isOpen);
    const { playEnd = Infinity } = context;
    const group = context
      .of('step')
      .find(({ type, at, end = Infinity }) => type === 'group' && at <= playEnd && end > playEnd);

    context.claim(steps);
    // The missing `await` ended the play function early, so the late updates are probably what it should have waited
    // for.
    if (running.length > 0) context.claim(context.of('update').filter(({ verdict }) => verdict === 'late'));
    return [...groupBy(steps, (step) => `${step.name} ${siteOf(step)}`).values()].map((same) =>
      describe(
        context,
        same,
        asserted.get(same[0]),
        group && group.id < same[0].id && !asserted.has(same[0]) ? group : undefined,
      ),
    );
  },
};
