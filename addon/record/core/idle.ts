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
const QUIET_TASKS = 3;

type Activity = 'idle' | 'busy' | 'give up';

/** Resolves to true once `check` has found nothing pending in several tasks in a row. It waits itself when busy. */
export async function untilQuiet(
  nextTask: () => Promise<unknown>,
  check: () => Activity | Promise<Activity>,
): Promise<boolean> {
  for (let quiet = 0; quiet < QUIET_TASKS;) {
    const checked = check();
    const activity = typeof checked === 'string' ? checked : await checked;
    if (activity === 'give up') return false;
    quiet = activity === 'idle' ? quiet + 1 : 0;
    if (quiet > 0) await nextTask();
  }
  return true;
}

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
export function waitForIdle(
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
  return untilQuiet(natives.nextTask, () => {
    if (recorder.run !== run) return 'give up';
    if (!isPending()) return 'idle';
    if (run.now() >= deadline) return 'give up';
    const ends = [...run.work].flatMap(({ ended }) => ended ?? []);
    return Promise.race([natives.sleep(Math.min(POLL, deadline - run.now())), ...ends]).then(() => 'busy');
  });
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
