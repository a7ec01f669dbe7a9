import { waitForIdle } from '../record/core/idle';
import type { Recorder } from '../record/core/recorder';
import type { Recording } from '../record/core/recording';
import { isInExecutor } from '../record/core/callers';
import type { Work } from '../record/core/work';

interface Patience {
  /** The longest that it waits in all. */
  limit: number;
  /** The longest timer that it waits for, unless that settles a promise. */
  plainTimers(): number;
  /** Whether to wait for work that repeats, such as a retry or a poll. */
  repeats: boolean;
  /** Whether something else is still under way. */
  goesOn?(): boolean;
}

/** Resolves when the story's work has ended, or all that is left of it would not end in time. */
export async function untilWorkEnds(recorder: Recorder, run: Recording, patience: Patience): Promise<void> {
  const { limit, repeats, goesOn } = patience;
  const deadline = run.now() + limit;
  function awaited({ event, call, due = 0, mayHang, openEnded }: Work): boolean {
    if (!event) return call !== undefined;
    if (mayHang || openEnded || due > deadline) return false;
    if (event.kind !== 'timer') return true;
    if (event.type !== 'timeout') return false;
    return event.delay <= patience.plainTimers() || isInExecutor(run.siteOf(event)?.called ?? {});
  }
  await waitForIdle(recorder, run, deadline, { awaited, repeats, goesOn, resources: false });
}

/** Less than a frame, so that no frame passes unseen. */
const POLL = 10;
/** The longest that a script takes to place what it has just opened. */
const FEW_FRAMES = 100;

/** Waits for the frames that an action has asked for, unless play may be about to check on other work. */
export function untilDrawn({ natives }: Recorder, run: Recording): Promise<void> | undefined {
  const deadline = run.now() + FEW_FRAMES;
  const isFrame = ({ event, openEnded }: Work): boolean =>
    event?.kind === 'timer' &&
    event.type === 'frame' &&
    !event.virtual &&
    (openEnded?.since ?? Infinity) > deadline - 2 * FEW_FRAMES;
  const isDue = (work: Work): boolean =>
    work.event?.kind === 'request' ||
    (work.event?.kind === 'timer' && work.event.type === 'timeout' && work.event.delay > 0 && work.due! < deadline);
  const goesOn = (): boolean => run.now() < deadline && [...run.work].some(isFrame) && ![...run.work].some(isDue);
  async function wait(): Promise<void> {
    // What a frame has set is rendered a task later, and may ask for another.
    do await natives.sleep(POLL);
    while (goesOn());
  }
  return goesOn() ? wait() : undefined;
}
