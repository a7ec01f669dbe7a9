import { isInExecutor, isSamePath } from '../core/callers';
import { nextRound, type Context, type TimerLink } from '../core/context';
import type { TimerCall } from '../core/library';
import type { Stack } from '../core/site';

/** Each timer copies the chain before it, so we limit the length. We miss a loop with more timers per iteration. */
const MAX_REMEMBERED = 16;
/** Libraries defer each notification through a 0 ms timer, so a few such timers are not yet a loop. */
const MAX_DEFERRALS = 16;

const topFrame = ({ stack = '' }: Stack): string | undefined => /^.*:\d+:\d+.*$/m.exec(stack)?.[0];

function isSameTimer(earlier: TimerLink, { type, delay, callback, top, called }: TimerLink): boolean {
  if (earlier.type !== type) return false;
  if (earlier.callback === callback) return true;
  if (topFrame(earlier.top) !== topFrame(top)) return false;
  // Many callers share one `sleep` function, or one library line with different delays, so the top frame is not enough.
  if (isInExecutor(called)) return isSamePath(earlier.called, called);
  return earlier.delay === delay || earlier.top.stack === top.stack;
}

/**
 * Whether an effect reran needlessly and called an async function again. The settle window should wait for that loop.
 */
function isRenderLoop({ context, stack }: TimerCall): boolean {
  const cause = context.cause?.();
  return cause?.kind === 'effect' && (cause.sameDeps === true || cause.type === 'render') && isInExecutor(stack());
}

/** Adds this timer to its chain, and says whether that makes the chain a loop. */
export function placeInChain(
  call: TimerCall,
  now: number,
): Pick<Context, 'timers' | 'deferrals' | 'rounds'> & { repeats: boolean } {
  const { context, type, delay, callback } = call;
  if (type === 'frame') {
    const rounds = nextRound(context, type, now);
    return { rounds, deferrals: undefined, repeats: rounds.count > 1 };
  }
  if (type === 'timeout' && delay === 0) {
    const deferrals = (context.deferrals ?? 0) + 1;
    return { deferrals, repeats: deferrals > MAX_DEFERRALS && !isRenderLoop(call) };
  }
  const link = { type, delay, callback, top: call.top(), called: call.stack() };
  const earlier = context.timers ?? [];
  const repeats = earlier.some((one) => isSameTimer(one, link)) && !isRenderLoop(call);
  return { timers: [...earlier.slice(1 - MAX_REMEMBERED), link], rounds: undefined, repeats };
}
