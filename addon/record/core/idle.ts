import type { Recorder } from './recorder';
import type { Recording } from './recording';
import type { Work } from './work';

const POLL = 4;

/** Work that will end by itself: not a loop, not held, and not on a virtual clock. `animations` adds loops of frames. */
export const oneOffWork = (run: Recording, animations = false): Work[] =>
  [...run.work].filter(({ event, held, repeating }) => {
    const timer = event?.kind === 'timer' ? event : undefined;
    return !held && !timer?.virtual && (!repeating || (animations && timer?.type === 'frame'));
  });

/** Whether React has something to render, or the application is reading a body. */
export const isBusy = ({ react, run }: Recorder): boolean =>
  react?.isBusy() || [...(run?.work ?? [])].some(({ call }) => call);

interface IdleOptions {
  /** Which of the one-off work to wait for. */
  awaited?: (work: Work) => boolean;
  /** Whether to wait for what components are suspended on. */
  resources?: boolean;
  animations?: boolean;
}

/**
 * Waits until React is idle and none of the one-off work is `awaited`, or until `deadline`.
 * Resolves to whether that came in time.
 */
export async function waitForIdle(
  recorder: Recorder,
  run: Recording,
  deadline: number,
  { awaited = () => true, resources = true, animations }: IdleOptions = {},
): Promise<boolean> {
  const { react, natives } = recorder;
  const isPending = (): boolean => {
    const oneOff = oneOffWork(run, animations);
    if (react?.isBusy() || oneOff.some(awaited)) return true;
    // A component that is suspended with nothing known in flight is waiting for something unseen, such as a module.
    return (
      resources && react?.isSuspended(run) === true && ![...run.work].some((work) => work.event?.kind === 'request')
    );
  };
  // Passive effects and libraries' schedulers each take a task to show what they do, so one quiet look is not enough.
  for (let quiet = 0; quiet < 3;) {
    if (recorder.run !== run) return false;
    if (!isPending()) {
      quiet++;
      await natives.nextTask();
    } else if (run.now() >= deadline) {
      return false;
    } else {
      quiet = 0;
      await natives.sleep(Math.min(POLL, deadline - run.now()));
    }
  }
  return true;
}

/** Resolves when the settle window closes. */
export async function settleWindow(recorder: Recorder, run: Recording, limit: number): Promise<void> {
  const { natives } = recorder;
  const deadline = run.now() + limit;
  // The timer closes the window on time. The loop alone would let one more task through.
  let timer: number | undefined;
  await Promise.race([
    waitForIdle(recorder, run, deadline, { awaited: ({ due = 0 }) => due <= deadline }),
    new Promise<void>((resolve) => (timer = natives.setTimeout(resolve, limit))),
  ]);
  natives.clearTimeout(timer);
}
