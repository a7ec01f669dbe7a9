import { describeEvent } from '../../trace/describe';
import type { EventOf, TraceEvent } from '../../trace/events';
import { at } from '../advice/advice';
import { cleanUpFor } from '../advice/clean-ups';
import { armedTimers } from '../analysis/armed-timers';
import { causeLine, describeWork } from '../analysis/cause-line';
import { inherit } from '../analysis/chains';
import { droppedByLiveWork } from '../analysis/dropped-updates';
import { wordsOf } from '../advice/idiom';
import { isTestCode, siteOf } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import type { LeakAfterUnmount } from '../analysis/leaks-after-unmount';
import { groupBy } from '../analysis/trace-index';

type Leak = EventOf<'leak'>;

const cleanUps = (story: string): Partial<Record<Leak['work'], string>> => ({
  timeout: "clearTimeout in the effect's clean-up",
  interval: "clearInterval in the effect's clean-up",
  frame: "cancelAnimationFrame in the effect's clean-up",
  idle: "cancelIdleCallback in the effect's clean-up",
  request: `abort the request on unmount, and give each ${story} its own client or store`,
  other: `wait for the result of that work, or end that work when its ${story} ends, and give each ${story} its own client or store`,
});

/** A response for an unmounted component does no harm, and neither does a cache's own cleanup timer. */
function hasEffectHere(leak: Leak, event: TraceEvent): boolean {
  if (event.kind === 'update' || event.kind === 'request') return true;
  return event.kind === 'dropped' && leak.work !== 'request' && leak.work !== 'other' && leak.package === undefined;
}

function fromEarlierStories(context: RuleContext): Draft[] {
  if (context.of('leak').length === 0) return [];
  const leakOf = inherit<Leak>(context, (event, leak) =>
    event.kind === 'leak' ? event : isTestCode(event) ? undefined : leak,
  );
  const landed = [...leakOf].filter(([event, leak]) => hasEffectHere(leak, event) && context.isOpen(event));
  context.claim(leakOf.keys());
  return [...groupBy(landed, ([, leak]) => `${leak.story.id} ${leak.work} ${siteOf(leak)}`).values()].map((same) => {
    const [[first, leak]] = same;
    const { story } = wordsOf(context.trace);
    const culprit =
      leak.story.id === context.trace.story.id
        ? `An earlier run of this ${story}`
        : `The ${story} ${leak.story.title} / ${leak.story.name}`;
    const library = leak.work === 'request' ? undefined : leak.package;
    return {
      message: `${culprit} left work running${library ? ` in ${leak.package}` : ''} (${leak.label}), and it landed here: ${describeEvent(first)}.`,
      events: [leak, ...same.map(([event]) => event)],
      count: same.length,
      cause: causeLine(context, context.causeOf(first), leak.source),
      fix: leak.mounted
        ? cleanUpFor(context.trace, leak)
        : { text: cleanUps(story)[library ? 'other' : leak.work]!, location: leak.source && at(leak.source) },
      subject: leak,
      name: [leak.story.id, leak.component, leak.work],
      library,
      blame: leak.story,
    };
  });
}

function describeLeak(context: RuleContext, same: [LeakAfterUnmount, ...LeakAfterUnmount[]]): Draft {
  const [{ unmount, timer, dropped }] = same;
  const { component } = unmount;
  const source = timer?.source ?? dropped?.source;
  const isArmed = !dropped && (timer?.type === 'timeout' || timer?.once);
  const effect = dropped
    ? ` and set ${dropped.state ? `\`${dropped.state}\`` : 'its state'}, which React drops silently`
    : '';
  return {
    message: `A ${timer ? describeWork(timer) : 'subscription'} ${isArmed ? 'was still set' : 'went on'} after ${component} unmounted${effect}.`,
    events: [timer, unmount, ...same.map((leak) => leak.dropped ?? leak.timer)],
    count: same.filter((leak) => leak.dropped).length || same.length,
    cause: causeLine(context, timer ?? (dropped && context.causeOf(dropped)), source),
    fix: {
      text: !timer
        ? "unsubscribe, or remove the listener, in the effect's clean-up"
        : timer.package
          ? `unsubscribe from what ${timer.package} has scheduled, or cancel it, in the effect's clean-up`
          : cleanUps(wordsOf(context.trace).story)[timer.type]!,
      location: source && at(timer?.calledFrom ?? source),
    },
    subject: { component, source },
    name: [component, timer?.type ?? 'subscription'],
  };
}

export const leakedWork: Rule<'leaked-work'> = {
  id: 'leaked-work',
  severity: 'error',
  check(context) {
    const inherited = fromEarlierStories(context);
    const leaks = [...droppedByLiveWork(context), ...armedTimers(context)];
    const groups = groupBy(leaks, ({ unmount, timer }) => `${unmount.component} ${siteOf(timer)}`);
    return [...[...groups.values()].map((same) => describeLeak(context, same)), ...inherited];
  },
};
