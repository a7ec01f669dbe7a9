// Says what a test can do in place of a sleep.
import { isSameLine } from '../../trace/code';
import type { EventOf, TraceEvent } from '../../trace/events';
import { actsOnPage, passesEarly } from '../../trace/queries';
import type { TraceIndex } from '../analysis/trace-index';
import { isTestCode } from '../analysis/triggers';
import { at, type Advice } from './advice';
import type { Change } from './change';
import { takesTime } from './choose-wait';
import { wordsOf } from './idiom';
import type { Wait } from './wait';

type Timer = EventOf<'timer'>;

/** Whether the sleep is in a helper that goes on to a step of its own, so that a wait in its caller would be too late. */
export function helperGoesOn(index: TraceIndex, { id, calledFrom }: Timer): boolean {
  return !!calledFrom && isSameLine(index.of('step').find((step) => step.id > id)?.calledFrom, calledFrom);
}

export function replaceSleep(index: TraceIndex, sleep: Timer, wait: Wait): Change {
  const { source, calledFrom } = sleep;
  const isInHelper = calledFrom ?? (index.host.titleIsFile && source && source.file !== index.trace.story.title);
  const helper = isInHelper && !helperGoesOn(index, sleep) ? { calledFrom } : undefined;
  return { type: 'replace-sleep', wait, source, helper };
}

/** Whether one of the checks up to the next action would fail if it came too early, so that it can wait. */
function nextCheckCanWait(index: TraceIndex, sleep: Timer): boolean {
  const later = index.of('step').filter(({ id }) => id > sleep.id);
  const action = later.findIndex(actsOnPage);
  return later.slice(0, action < 0 ? undefined : action).some(({ checks }) => checks?.some((one) => !passesEarly(one)));
}

function tookTimeDuring({ trace }: TraceIndex, sleep: Timer): boolean {
  const isUnderWay = (work: TraceEvent & { end?: number; virtual?: true }): boolean =>
    !work.virtual && work.at <= sleep.end! && (work.end ?? Infinity) >= sleep.at;
  return trace.events.some((event) => takesTime(event) && !isTestCode(event) && isUnderWay(event));
}

/** The advice under Jest and Vitest, for a sleep after which there is nothing new on screen to wait for. */
export function withoutElement(index: TraceIndex, sleep: Timer): Advice {
  const { installClock, api } = wordsOf(index.trace);
  const location = at(sleep.source);
  const instead = tookTimeDuring(index, sleep)
    ? `${installClock} before the work begins, and await act(() => ${api}.advanceTimersByTimeAsync(${sleep.delay})) in place of the sleep`
    : 'await act(async () => {}) in place of the sleep, which in this test waits only for promises';
  if (!nextCheckCanWait(index, sleep)) return { text: instead, imports: ['act'], location };
  const text = 'remove the sleep, and put the checks that follow inside await waitFor(() => …)';
  return { text, imports: ['waitFor'], location, otherwise: `if they pass too early, ${instead}` };
}
