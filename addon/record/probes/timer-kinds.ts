import type { EventOf } from '../../trace/events';
import { UNKNOWN } from '../origin';
import type { Scope } from '../scope';
import { captureStack } from '../site';
import { isMswAtWork } from './msw';

export type TimerType = EventOf<'timer'>['type'];
export type TimerCallback = (...args: unknown[]) => unknown;

/** `setTimeout(resolve, …)` or `setTimeout(() => resolve(), …)`. */
export function onlyResolves(callback: TimerCallback, source: string): boolean {
  if (source.includes('[native code]')) return callback.name === '';
  return /^(?:function\s*)?\(\)\s*(?:=>)?\s*\{?\s*(?:return\s+)?(?:r|res|resolve|done|ok)\d*\([^()]*\);?\s*\}?$/.test(
    source,
  );
}

/** Whose timer it is, where the scope alone does not say. */
export function ownerOf(
  scope: Scope,
  callback: TimerCallback,
  source: string,
  start: (callback: unknown) => unknown,
): Scope['owner'] {
  // React spaces out the commits that reveal suspended content.
  if (/^bound (?:commit|complete)Root/.test(callback.name)) return 'tool';
  // The timeout of a `waitFor` that Storybook does not instrument.
  if (scope.owner === 'play' && callback.name === 'handleTimeout') return 'tool';
  // The tick that ends a wait. What resolves a wait is the application's change to the DOM, so it has that scope.
  if (scope.owner === 'app' && onlyResolves(callback, source) && captureStack(start, 4).stack?.includes('asyncWrapper'))
    return 'tool';
  // MSW's `delay`, after a handler has awaited something that scopes do not follow.
  if (scope === UNKNOWN && isMswAtWork() && onlyResolves(callback, source)) return 'msw';
  return scope.owner;
}

/** The interval that every Testing Library wait polls with. */
export const isWaitPoll = (type: TimerType, callback: TimerCallback): boolean =>
  type === 'interval' && callback.name === 'checkRealTimersCallback';

const MAX_REMEMBERED = 16;

/** Counts this timer into its chain, and says whether that makes the chain a loop. */
export function countInChain(
  scope: Scope,
  type: TimerType,
  delay: number,
  source: string,
): Pick<Scope, 'timers' | 'deferrals'> & { repeats: boolean } {
  // Libraries defer each notification through one and the same 0 ms timer, so a few of those are no loop yet.
  const [field, allowed] = type === 'timeout' && delay === 0 ? (['deferrals', 12] as const) : (['timers', 1] as const);
  // Every promise's `resolve` reads the same, so only the delay tells two sleeps apart.
  const key = `${source.includes('[native code]') ? delay : ''}${type}${source}`;
  const earlier = scope[field];
  const count = (earlier?.get(key) ?? 0) + 1;
  const counts = new Map(earlier && earlier.size < MAX_REMEMBERED ? earlier : []).set(key, count);
  return { [field]: counts, repeats: count > allowed };
}
