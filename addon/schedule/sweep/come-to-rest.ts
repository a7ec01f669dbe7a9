// Waits until a page has done all that it will do by itself, and skips the time between its timers.
import { waitForIdle } from '../../record/core/idle';
import type { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import type { Work } from '../../record/core/work';
import type { TraceEvent } from '../../trace/events';
import { causeChain } from '../../trace/queries';

/** The delays that are skipped, one after another. These cover a debounce, and a spinner that shows only after a while. */
export const BRIEFLY = [0, 50, 200, 500, 1_000];
/** These also cover retries, which usually wait twice as long each time. */
export const THROUGH_RETRIES = [...BRIEFLY, 1_000, 2_000, 4_000, 8_000, 8_000, 8_000];

/** The longest wait for another request, from its start. Under a fake clock, their handlers may be waiting for that clock. */
const PATIENCE = 3_000;
const PATIENCE_WITH_FAKE_CLOCK = 150;
/** The longest wait for a task that may never end, if the failed work has led to it. */
const SHORT_TASK = 500;

/** The requests that nothing has answered in time. The later trials of a test file do not wait for them again. */
const hanging = new Set<string>();

const LONGEST_REST = 1_000;
const SLACK = 20;

/** A debounce may look at the clock when its timer fires, and set another for the time that is left. That has to pass. */
function restOf({ event, due }: Work, hurried: Work[]): number {
  const isRest = hurried.some((one) => one.event!.id === event!.cause && Math.abs(one.due! - due!) < SLACK);
  return isRest ? due! - event!.at : 0;
}

/** Timers from before the event with the id `since` keep their time. `tried` is the work that has just failed. */
export async function comeToRest(
  recorder: Recorder,
  run: Recording,
  since: number,
  skips: number[],
  tried?: TraceEvent,
): Promise<void> {
  const goesOn = (): boolean => run.acts.length > 0 || run.stop!.actions > 0;
  async function idle(): Promise<void> {
    const deadline = run.now() + (recorder.nextFakeTimer?.() ? PATIENCE_WITH_FAKE_CLOCK : PATIENCE);
    const awaited = ({ event, due = 0, mayHang, openEnded, repeating }: Work): boolean => {
      if (event?.kind === 'timer') return !repeating && !openEnded && event.type !== 'idle' && event.delay === 0;
      // A retry may read a token from a database first, and the next delay begins only when it has failed too.
      if (
        event?.kind === 'task' &&
        tried &&
        run.now() - event.at < SHORT_TASK &&
        causeChain(run, event, 50).includes(tried)
      )
        return true;
      if (event?.kind === 'request' && run.now() - event.at >= PATIENCE) hanging.add(event.url);
      return !mayHang && !openEnded && due <= deadline && !(event?.kind === 'request' && hanging.has(event.url));
    };
    await waitForIdle(recorder, run, deadline, { awaited, goesOn, repeats: true, resources: false });
  }
  const timersUpTo = (delay: number): Work[] =>
    [...run.work].filter(
      ({ event, hurry, isSetByPlay }) =>
        hurry && !isSetByPlay && event?.kind === 'timer' && event.id > since && event.delay <= delay,
    );
  await idle();
  for (const skip of skips) {
    if (recorder.run !== run) return;
    const due = timersUpTo(skip).sort((a, b) => a.due! - b.due!);
    for (const work of due) work.hurry!();
    const hasTicked = recorder.asTooling(() => recorder.advanceFakeClock?.(skip));
    if (due.length > 0) await recorder.natives.sleep(1);
    if (due.length > 0 || hasTicked) await idle();
    const rest = Math.max(0, ...timersUpTo(Math.min(skip, LONGEST_REST)).map((timer) => restOf(timer, due)));
    if (rest > 0) await recorder.natives.sleep(rest + 1).then(idle);
  }
}
