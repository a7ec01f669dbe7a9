// Collects the facts from which `locate/sleeps.ts` decides whether a timer is a sleep: which code subscribes to a
// promise right after the timer is set, and whether the timer then does nothing but settle that promise.
import type { EventOf } from '../../trace/events';
import type { Context } from '../core/context';
import type { Recorder } from '../core/recorder';
import type { Site } from '../core/site';
import { watchSubscriptions } from './subscriptions';

/** The test may reach a timer through a few helpers that each await the next. Each `await` costs a stack capture. */
const MAX_AWAITS = 6;

interface PlayTimer {
  event: EventOf<'timer'>;
  site: Site;
  context: Context;
  /** The timer was set in the executor of a promise. */
  isPromise: boolean;
}

/** Fills in `awaits` and `onlySettles` on the timer's site. */
export function watchAwaits(
  recorder: Recorder,
  { event, site, context, isPromise }: PlayTimer,
): { fire(): void; fired(): void } {
  const { contexts } = recorder;
  const eventCount = (): number | undefined =>
    recorder.run?.key === context.run ? recorder.run?.events.length : undefined;
  const isInPlay = recorder.run?.play === 'running';
  function note(onlySettles: boolean): void {
    if (eventCount() === undefined) return;
    site.onlySettles = onlySettles && isInPlay;
    recorder.run!.change(event, {});
  }
  // `act` subscribes to its callback's result only later, or through its own promises, so we cannot see the `await`.
  const isInAct = isPromise && /^(explicit|toolkit)$/.test(recorder.run?.acts.at(-1)?.().opener ?? '');
  let count = eventCount();
  let isIdle = true;

  /** If it is the timer that settles the promise, the code that continues is the test's own. */
  function resumesTest(): boolean {
    if (contexts.get()?.cause !== context.cause) return false;
    Object.assign(context, { owner: 'play', chain: undefined, repeating: undefined });
    return true;
  }

  function follow(promise: Promise<unknown>): void {
    const onFulfilled = (value: unknown): unknown => resumesTest() && note(isIdle && value === undefined);
    const subscribe = (): unknown => Promise.prototype.then.call(promise, onFulfilled, () => {});
    // Node also reports an async function's own promise. Subscribing to that one could hide an unhandled rejection.
    if (contexts.promises) contexts.promises.onSettled(promise, () => resumesTest() && subscribe());
    else subscribe();
  }

  watchSubscriptions(contexts, (promise, stack) => {
    if (eventCount() !== count) return false;
    if (!site.awaits) {
      recorder.observe('sleep', () => follow(promise));
      if (isPromise) note(true);
    }
    return (site.awaits ??= []).push(stack) < MAX_AWAITS;
  });

  return {
    fire() {
      if (site.onlySettles) note(false);
      count = eventCount();
    },
    fired() {
      isIdle = eventCount() === count;
      if (!isInAct) return;
      site.awaits ??= [{}];
      note(isIdle);
    },
  };
}
