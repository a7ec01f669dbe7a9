// The one definition of a loop: work repeats when its chain of causes already holds the same work. The recorder marks
// such work with `repeats`, and the settle window, the toolkit and the rules all read that mark.
import type { EventOf } from '../../trace/events';
import { isInExecutor, isSamePath } from './callers';
import type { Chain, ChainedTimer } from './context';
import type { TimerCall } from './library';
import type { Stack } from './site';

/** Each piece of work copies the chain before it, so we limit the length. We miss a loop with longer iterations. */
const MAX_REMEMBERED = 16;
/** Libraries defer each notification through a 0 ms timer, so a few pieces of unnamed work are not yet a loop. */
export const MAX_IN_A_ROW = 16;
/** A task is known only by its type, and two or three of a type often follow each other, as when a file is read. */
const TASKS_IN_A_ROW = 4;

/** A chain with one more piece of work, and whether that work makes it a loop. */
interface Extended {
  chain: Chain;
  repeats: boolean;
}

const remember = <Item>(earlier: readonly Item[] = [], item: Item): Item[] => [
  ...earlier.slice(1 - MAX_REMEMBERED),
  item,
];

const lengthen = ({ streak }: Chain, type: string, now: number): NonNullable<Chain['streak']> =>
  streak?.type === type ? { ...streak, count: streak.count + 1 } : { type, count: 1, since: now };

const topFrame = ({ stack = '' }: Stack): string | undefined => /^.*:\d+:\d+.*$/m.exec(stack)?.[0];

function isSameTimer(earlier: ChainedTimer, { type, delay, callback, top, called }: ChainedTimer): boolean {
  if (earlier.type !== type) return false;
  if (earlier.callback === callback) return true;
  if (topFrame(earlier.top) !== topFrame(top)) return false;
  // Many callers share one `sleep` function, or one library line with different delays, so the top frame is not enough.
  if (isInExecutor(called)) return isSamePath(earlier.called, called);
  return earlier.delay === delay || earlier.top.stack === top.stack;
}

/** Whether an effect reran needlessly and called an async function again. The settle window waits for that loop. */
function isRenderLoop({ context, stack }: TimerCall): boolean {
  const cause = context.cause?.();
  return cause?.kind === 'effect' && (cause.sameDeps === true || cause.type === 'render') && isInExecutor(stack());
}

interface WithTimer extends Extended {
  /** Call this with the timer's event. Returns the timers of the iteration before, which belong to the loop too. */
  added?(event: EventOf<'timer'>): EventOf<'timer'>[];
}

export function withTimer(call: TimerCall, now: number): WithTimer {
  const { context, type, delay, callback } = call;
  const { chain = {} } = context;
  if (type === 'frame') {
    const streak = lengthen(chain, type, now);
    return { chain: { ...chain, streak, deferrals: undefined }, repeats: streak.count > 1 };
  }
  if (type === 'timeout' && delay === 0) {
    const deferrals = (chain.deferrals ?? 0) + 1;
    return { chain: { ...chain, deferrals }, repeats: deferrals > MAX_IN_A_ROW && !isRenderLoop(call) };
  }
  const timer: ChainedTimer = { type, delay, callback, top: call.top(), called: call.stack() };
  const { timers = [] } = chain;
  const same = timers.findLastIndex((earlier) => isSameTimer(earlier, timer));
  const repeats = same >= 0 && !isRenderLoop(call);
  return {
    chain: { ...chain, timers: remember(timers, timer), streak: undefined },
    repeats,
    added(event) {
      timer.event = event;
      return repeats ? timers.slice(same).map((earlier) => earlier.event!) : [];
    },
  };
}

export function withTask(chain: Chain = {}, type: string, now: number): Extended {
  const streak = lengthen(chain, type, now);
  return { chain: { ...chain, streak }, repeats: streak.count >= TASKS_IN_A_ROW };
}

/** `request` is equal for two requests with the same method, URL and body. */
export const withRequest = ({ timers, requests }: Chain = {}, request: string): Extended => ({
  chain: { timers, requests: remember(requests, request) },
  repeats: requests?.includes(request) === true,
});
