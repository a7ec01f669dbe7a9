import type { Recorder } from './recorder';
import type { Recording } from './recording';
import type { Work } from './work';

/** Some work ends with no notice, so we check again this often. Browsers allow no shorter delay for nested timers. */
export const POLL = 4;
/**
 * Work that may never end, such as an animation, keeps the settle window open for this share of the window's length.
 */
const OPEN_ENDED_SHARE = 0.7;
/** The upper limit on that share, so that a long window does not slow down every story with a spinner. */
const OPEN_ENDED_LIMIT = 2_000;
/** Such work is ignored if it has already run for this long, and for at least twice the settle window. */
const OPEN_ENDED_AGE = 1_000;

/** Passive effects and libraries' schedulers each start their work a task later, so one idle check is not enough. */
export const QUIET_TASKS = 3;

/** Returns the work that progresses by itself, because it is neither held nor on a virtual clock. */
export const runningWork = (run: Recording): Work[] =>
  [...run.work].filter(
    ({ event, held, isRunning }) => !held && !(event?.kind === 'timer' && event.virtual) && (isRunning?.() ?? true),
  );

/** Returns the running work that is not part of a loop, and so can be expected to end. */
export const oneOffWork = (run: Recording): Work[] => runningWork(run).filter(({ repeating }) => !repeating);

/** Whether we have waited long enough for work that may never end: `allowed` milliseconds since `from`. */
export const hasTimedOut = ({ openEnded }: Work, now: number, from: number, allowed: number): boolean =>
  openEnded !== undefined && (now >= from + allowed || now >= openEnded.since + (openEnded.longest ?? Infinity));

/** Whether React has something to render, or the application is reading a body. */
export const isBusy = ({ react, run }: Recorder): boolean =>
  react?.isBusy() || [...(run?.work ?? [])].some(({ call }) => call);

interface IdleOptions {
  /** Which of the work to wait for. */
  awaited?: (work: Work) => boolean;
  /** Whether to wait for repeating work too, such as a retry or a poll. */
  repeats?: boolean;
  /** Return true to keep waiting for something else. */
  goesOn?: () => boolean;
  /** Whether to wait for the promises that components are suspended on. */
  resources?: boolean;
  /** Whether to wait for React's pending renders. */
  renders?: boolean;
}

/**
 * Waits until React has nothing to render and none of the `awaited` work is running. This is the addon's only
 * definition of idle. Resolves to true if that happened before `deadline`.
 */
export async function waitForIdle(
  recorder: Recorder,
  run: Recording,
  deadline: number,
  { awaited = () => true, repeats = false, goesOn, resources = true, renders = true }: IdleOptions = {},
): Promise<boolean> {
  const { react, natives } = recorder;
  const isPending = (): boolean => {
    if ((renders && react?.isBusy()) || goesOn?.()) return true;
    for (const find of recorder.workFinders) recorder.observe('task', find);
    if ((repeats ? runningWork : oneOffWork)(run).some(awaited)) return true;
    // If a component is suspended with no request in flight, it awaits something that we cannot see, such as a module.
    return (
      resources && react?.isSuspended(run) === true && ![...run.work].some((work) => work.event?.kind === 'request')
    );
  };
  for (let quiet = 0; quiet < QUIET_TASKS;) {
    if (recorder.run !== run) return false;
    if (!isPending()) {
      quiet++;
      await natives.nextTask();
    } else if (run.now() >= deadline) {
      return false;
    } else {
      quiet = 0;
      const ends = [...run.work].flatMap(({ ended }) => ended ?? []);
      await Promise.race([natives.sleep(Math.min(POLL, deadline - run.now())), ...ends]);
    }
  }
  return true;
}

/** Resolves when the settle window closes. */
export async function settleWindow(recorder: Recorder, run: Recording, limit: number, renders = true): Promise<void> {
  const { natives } = recorder;
  const opened = run.now();
  const deadline = opened + limit;
  const awaited = (work: Work): boolean =>
    (work.due ?? 0) <= deadline &&
    !hasTimedOut(work, run.now(), opened, Math.min(limit * OPEN_ENDED_SHARE, OPEN_ENDED_LIMIT)) &&
    opened - (work.openEnded?.since ?? opened) < Math.max(OPEN_ENDED_AGE, 2 * limit) &&
    (work.isListenedTo?.() ?? true);
  // The timer closes the window on time. The loop alone would let one more task through.
  let timer: number | undefined;
  await Promise.race([
    waitForIdle(recorder, run, deadline, { awaited, renders }),
    new Promise<void>((resolve) => (timer = natives.setTimeout(resolve, limit))),
  ]);
  natives.clearTimeout(timer);
}
