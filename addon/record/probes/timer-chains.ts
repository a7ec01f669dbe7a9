import type { Context } from '../core/context';
import type { TimerCall } from '../core/library';

/** `setTimeout(resolve, …)` or `setTimeout(() => resolve(), …)`. */
export function onlyResolves(callback: TimerCall['callback'], source: string): boolean {
  if (source.includes('[native code]')) return callback.name === '';
  return /^(?:function\s*)?\(\)\s*(?:=>)?\s*\{?\s*(?:return\s+)?(?:r|res|resolve|done|ok)\d*\([^()]*\);?\s*\}?$/.test(
    source,
  );
}

const MAX_REMEMBERED = 16;

/** Counts this timer into its chain, and says whether that makes the chain a loop. */
export function countInChain(
  { context, type, delay }: TimerCall,
  source: string,
): Pick<Context, 'timers' | 'deferrals'> & { repeats: boolean } {
  // Libraries defer each notification through one and the same 0 ms timer, so a few of those are no loop yet.
  const [field, allowed] = type === 'timeout' && delay === 0 ? (['deferrals', 12] as const) : (['timers', 1] as const);
  // Every promise's `resolve` reads the same, so only the delay tells two sleeps apart.
  const key = `${source.includes('[native code]') ? delay : ''}${type}${source}`;
  const earlier = context[field];
  const count = (earlier?.get(key) ?? 0) + 1;
  const counts = new Map(earlier && earlier.size < MAX_REMEMBERED ? earlier : []).set(key, count);
  return { [field]: counts, repeats: count > allowed };
}
