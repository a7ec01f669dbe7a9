import { formatSource } from '../../trace/describe';
import type { TraceEvent } from '../../trace/events';
import { at, spotInTest, type Advice } from '../advice';
import { wordsOf } from '../idiom';
import { setOffBy } from '../set-off-by';
import { followUpEffects, isPlay } from '../triggers';
import type { Rule, RuleContext } from '../rule';
import { byTrigger, describeGroup, type UpdateGroup } from '../update-groups';
import { waitFix } from '../wait-fix';
import { advancing, sleepAround } from '../test-moments';

const isUnconfigured = (context: RuleContext, step: TraceEvent): boolean =>
  context.trace.runner !== undefined && !context.of('act').some(({ cause }) => cause === step.id);

/** An event on an element that play dispatched without Storybook's Testing Library. */
function isRawEvent(context: RuleContext, trigger: TraceEvent | undefined): boolean {
  if (trigger?.kind !== 'input' || trigger.person || trigger.type.endsWith('Observer')) return false;
  const cause = context.causeOf(trigger);
  if (cause?.kind === 'timer') return cause.sleep === true || /testing-library/.test(cause.package ?? '');
  // user-event dispatches inside act only if React Testing Library has configured its copy of Testing Library.
  if (cause?.kind === 'step' && cause.type === 'user-event') return isUnconfigured(context, cause);
  return cause?.kind === 'phase' || (cause?.kind === 'step' && cause.type === 'group');
}

/** The wait, at the place that the test had reached. If it was sleeping there, the wait makes the sleep needless. */
function waitAt(context: RuleContext, wait: Advice, update: TraceEvent): Advice {
  const spot = spotInTest(context, update);
  const sleep = sleepAround(context, update);
  return sleep ? { ...wait, text: `${wait.text} in place of the sleep`, spot: at(sleep.source) } : { ...wait, spot };
}

function advise(context: RuleContext, { trigger, updates, lead }: UpdateGroup): [when: string, fix: Advice] {
  const call = setOffBy(context, lead);
  const wait = waitFix(context, updates);
  const { play } = wordsOf(context.trace);
  const poll = context.get('step', lead.wait);
  if (poll?.unknownToReact) {
    return [
      `outside act, during ${poll.name}, which React does not know as a wait`,
      { text: `use Testing Library's waitFor in place of ${poll.name}`, imports: ['waitFor'], spot: at(poll.source) },
    ];
  }
  if (poll?.type === 'wait' && context.trace.runner) {
    return [
      `outside act, during a ${poll.name} that left React's act flag on`,
      {
        text: 'use one copy of @testing-library/dom, or for composed stories call setProjectAnnotations() and its beforeAll',
        spot: at(poll.source),
      },
    ];
  }
  const move = trigger?.kind === 'timer' && trigger.virtual ? advancing(context, lead) : undefined;
  if (move) {
    const text = move.name.endsWith('Async')
      ? `await act(() => ${move.label})`
      : `await act(async () => ${move.label})`;
    return [`outside act, when ${move.name} fired its timer`, { text, imports: ['act'], spot: at(move.source) }];
  }
  if (trigger?.kind === 'input' && isRawEvent(context, trigger)) {
    const library = context.trace.runner ? 'React Testing Library' : "Storybook's Testing Library";
    return [
      `outside act, on an event (${trigger.type}) that did not pass through ${library}`,
      trigger.source
        ? {
            text: 'put the call inside await act(async () => …), or use userEvent',
            imports: ['act'],
            spot: at(trigger.source),
          }
        : {
            text: context.trace.runner
              ? 'install one version of @testing-library/dom, so that user-event and React Testing Library share it'
              : "use Storybook's own userEvent or fireEvent, not a second copy of Testing Library",
            spot: spotInTest(context, lead),
          },
    ];
  }
  if (call?.byPlay) {
    const source = trigger && isPlay(trigger) && !lead.package ? (lead.calledFrom ?? lead.source) : call.source;
    const spot = source ? at(source) : spotInTest(context, lead);
    if (trigger && isPlay(trigger)) {
      const text = 'put the call inside await act(async () => …), and await it there if it returns a promise';
      return [`outside act, called from ${play}`, { text, imports: ['act'], spot }];
    }
    const otherwise = `await the call that started the work inside an async act${source ? ` (at ${formatSource(source)})` : ''}`;
    return [`outside act, after work that ${play} had started`, { ...waitAt(context, wait, lead), otherwise }];
  }
  return [`outside act, while ${play} was not waiting for it`, waitAt(context, wait, lead)];
}

export const unguardedUpdate: Rule<'unguarded-update'> = {
  id: 'unguarded-update',
  severity: 'error',
  check(context) {
    const unguarded = context.of('update').filter(
      (update) =>
        update.verdict === 'unguarded' &&
        context.isOpen(update) &&
        // In a test React has warned of it, however it came about.
        (context.trace.runner || (!update.unchanged && !followUpEffects(context).has(update))),
    );
    const groups = byTrigger(context, unguarded, (trigger) =>
      isRawEvent(context, trigger) ? 'raw events' : undefined,
    );
    return groups.map((group) => describeGroup(context, group, ...advise(context, group)));
  },
};
