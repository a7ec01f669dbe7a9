// To tell whether the play function awaits a timer, we check which code subscribes to a promise right after the timer
// is set, and whether the timer then settles that promise.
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

/**
 * Marks a timer as a sleep if all it does is settle an awaited promise. The exporter removes the mark if it was not the
 * play function that awaited the promise.
 */
export function watchSleep(
  recorder: Recorder,
  { event, site, context, isPromise }: PlayTimer,
): { fire(): void; fired(): void } {
  const eventCount = (): number | undefined =>
    recorder.run?.key === context.run ? recorder.run?.events.length : undefined;
  const isInPlay = recorder.run?.play === 'running';
  const mark = (isSleep: boolean): void => {
    if (eventCount() !== undefined) recorder.run!.change(event, { sleep: (isSleep && isInPlay) || undefined });
  };
  // `act` subscribes to its callback's result only later, or through its own promises, so we cannot see the `await`.
  const isInAct = isPromise && /^(explicit|toolkit)$/.test(recorder.run?.acts.at(-1)?.().opener ?? '');
  let count = eventCount();
  let isIdle = true;

  function onSettled(value: unknown): void {
    if (recorder.contexts.get()?.cause !== context.cause) return;
    Object.assign(context, { owner: 'play', timers: undefined, repeating: undefined });
    mark(isIdle && value === undefined);
  }

  watchSubscriptions((promise, stack) => {
    if (eventCount() !== count) return false;
    if (!site.awaits) {
      recorder.observe('sleep', () => Promise.prototype.then.call(promise, onSettled, () => {}));
      if (isPromise) mark(true);
    }
    return (site.awaits ??= []).push(stack) < MAX_AWAITS;
  });

  return {
    fire() {
      if (event.sleep) mark(false);
      count = eventCount();
    },
    fired() {
      isIdle = eventCount() === count;
      if (!isInAct) return;
      site.awaits ??= [{}];
      mark(isIdle);
    },
  };
}
