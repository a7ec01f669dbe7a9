import { formatMs } from '../../trace/describe';
import type { EventOf } from '../../trace/events';
import { at } from '../advice/advice';
import { causeLine } from '../analysis/cause-line';
import { explain } from '../explain';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy } from '../analysis/trace-index';
import { wordsOf } from '../advice/idiom';
import { siteOf } from '../analysis/triggers';

type Step = EventOf<'step'>;
type Wait = Step & { end: number; error: string; timeout: number };

const hasTimedOut = (step: Step): step is Wait =>
  step.type === 'wait' &&
  step.error !== undefined &&
  step.end !== undefined &&
  step.end - step.at >= (step.timeout ?? Infinity) - 1;

function wasSwallowed(context: RuleContext, wait: Wait): boolean {
  const thrown = context.of('error').find(({ type }) => type === 'play');
  const steps = context.of('step').filter((step) => step !== wait && step.type !== 'group');
  const later = steps.filter(({ id, at }) => id > wait.id && at >= wait.end);
  if (wait.end > (context.playEnd ?? -Infinity) || (thrown && later.length === 0)) return false;
  // A wait that overlaps other steps has lost a `Promise.race`, or is inside `expect(…).rejects`.
  if (steps.some(({ at, end = Infinity, id }) => (id > wait.id ? at < wait.end : end > wait.at))) return false;
  const [next] = later;
  // The test checks the failure, as in `expect(error)…` or `expect(found).toBe(false)`.
  if (next?.type === 'assertion' && next.subject !== 'element' && next.subject !== 'function') return false;
  return !later.some((step) => step.error === undefined && step.type === 'wait' && siteOf(step) === siteOf(wait));
}

export const swallowedWait: Rule<'swallowed-wait'> = {
  id: 'swallowed-wait',
  severity: 'warn',
  check(context) {
    const waits = context
      .of('step')
      .filter(hasTimedOut)
      .filter((wait) => context.isOpen(wait) && wasSwallowed(context, wait));
    return [...groupBy(waits, siteOf).values()].map((same): Draft => {
      const [wait] = same;
      const why = explain(context, wait)?.message ?? `It timed out after ${formatMs(wait.timeout)}.`;
      return {
        message: `${wait.label} failed, and ${wordsOf(context.trace).play} went on as if it had not. ${why}`,
        events: same,
        count: same.length,
        cause: causeLine(context, wait, wait.source),
        fix: {
          // Inside its own page, Storybook 8.6 cannot run `rejects.toThrow`.
          text: `remove the catch, and pass a longer { timeout } if it needs one; if nothing should come, await expect(${wait.name}(…)).rejects.toBeDefined()`,
          imports: ['expect'],
          location: at(wait.source),
        },
        subject: wait,
        name: [wait.name],
      };
    });
  },
};
