import { formatMs } from '../trace/describe';
import type { EventOf } from '../trace/events';
import type { Trace } from '../trace/trace';
import {
  animation,
  appearedOrDisappeared,
  crashes,
  earlierStories,
  failedRequests,
  waitMatchedTooEarly,
  insideAct,
  lastShown,
  lateCall,
  lostRace,
  pendingWork,
  severalMatches,
  nothingPending,
  unrendered,
  type Failure,
  type Hint,
} from './hints';
import type { TraceIndex } from './analysis/trace-index';

const hasFailed = (step: EventOf<'step'>): step is Failure =>
  step.error !== undefined && step.end !== undefined && step.type !== 'group' && step.type !== 'toolkit';

const STILL_WAITING = 'still waiting';

const SEVERAL = /^Found multiple/;

const NOT_REDEFINED = /Cannot redefine property: not/;
const STORYBOOK_MATCHER =
  "Storybook's Interactions panel breaks this matcher, with or without this addon: check the error with rejects.toMatchObject({ message: … })";

const opening = (message: string): string => message.trim().split('\n', 1)[0]!.slice(0, 40);

/**
 * The step that the play function hangs on, or whose error ended it. If a story catches its failure in order to show
 * it, this is the last wait or query that failed.
 */
function failureOf(index: TraceIndex): Failure | undefined {
  const { status, duration } = index.trace;
  const open = index
    .of('step')
    .findLast(({ type, end, unawaited }) => end === undefined && !unawaited && (type === 'wait' || type === 'toolkit'));
  const hanging = open && { ...open, end: index.playEnd ?? duration, error: STILL_WAITING };
  if (hanging && status === 'running') return { ...hanging, end: duration };
  const failures = index.of('step').filter(hasFailed);
  const thrown = index.of('error').find(({ type }) => type === 'play');
  if (!thrown) return failures.findLast(({ type }) => type === 'wait' || type === 'query');
  const failure = failures.findLast(({ end, error }) => end <= thrown.at && thrown.message.includes(opening(error)));
  // The runner has timed the test out.
  return failure ?? (index.host.timesOut ? hanging : undefined);
}

function headline({ type, name, at, end, timeout, error }: Failure): string {
  if (error === STILL_WAITING) return `${name} was still waiting after ${formatMs(end - at)}`;
  if (SEVERAL.test(error)) return `${name} found more than one match`;
  if (type === 'wait' && timeout !== undefined && end - at >= timeout - 1)
    return `${name} gave up at ${formatMs(timeout)}`;
  return `${name} ${/^Unable to find/.test(error) ? 'found nothing' : 'failed'}`;
}

function hintsOn(index: TraceIndex, failure: Failure): Hint[] {
  if (SEVERAL.test(failure.error)) return [severalMatches(index, failure)];
  if (NOT_REDEFINED.test(failure.error)) return [{ text: STORYBOOK_MATCHER, events: [] }];
  const from = (...finders: (typeof pendingWork)[]) => finders.flatMap((find) => find(index, failure));
  const wellKnown = from(lostRace, animation, lateCall);
  const screen = wellKnown.length > 0 ? [] : from(appearedOrDisappeared);
  // If the element is in a portal or has been removed, pending work was not about to show it.
  const wasShown = screen.some(({ events }) => events.some(({ at }) => at < failure.end));
  const tooEarly = wellKnown.length > 0 ? [] : [...(wasShown ? [] : from(unrendered, pendingWork)), ...screen];
  const hints = [...from(crashes, failedRequests, insideAct), ...tooEarly, ...wellKnown];
  if (tooEarly.length > 0) hints.push(...from(waitMatchedTooEarly));
  if (failure.type === 'wait' || failure.type === 'query') {
    if (hints.length === 0) hints.push(...from(earlierStories));
    // A library's timer that has not fired may have nothing to do with the query, so it is not enough by itself.
    const isWeak = ({ events: [event] }: Hint): boolean => event?.kind === 'timer' && !!event.package && !event.virtual;
    if (hints.every(isWeak)) hints.push(...from(...(hints.length === 0 ? [nothingPending] : []), lastShown));
  }
  return hints;
}

/**
 * Explains why a step failed, from the trace. The explanation is shown beside the original error, and never replaces
 * it.
 */
export function explain(index: TraceIndex, failure = failureOf(index)): Trace['explanation'] {
  const hints = failure ? hintsOn(index, failure) : [];
  if (!failure || hints.length === 0) return undefined;
  return {
    message: `${[headline(failure), ...new Set(hints.map(({ text }) => text))].join('; ')}.`,
    events: [failure, ...hints.flatMap(({ events }) => events)].map(({ id }) => id),
  };
}
