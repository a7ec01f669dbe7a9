import { natives, nextTask } from './natives';
import { isReactBusy, isSuspended } from './react/roots';
import { active, type Recording, type Work } from './recording';

const POLL = 4;

/** Work that will end by itself: not a loop, not held, and not on a virtual clock. `animations` adds loops of frames. */
export const oneOffWork = (run: Recording, animations = false): Work[] =>
  [...run.work].filter(({ event, held, repeating }) => {
    const timer = event?.kind === 'timer' ? event : undefined;
    return !held && !timer?.virtual && (!repeating || (animations && timer?.type === 'frame'));
  });

export const isDigesting = (): boolean => isReactBusy() || [...(active.run?.work ?? [])].some(({ call }) => call);

interface Rest {
  /** Which of the one-off work to wait for. */
  awaited?: (work: Work) => boolean;
  /** Whether to wait for what components are suspended on. */
  resources?: boolean;
  animations?: boolean;
}

/**
 * Waits until React is at rest and none of the one-off work is `awaited`, or until `deadline`.
 * Resolves to whether it came to rest.
 */
export async function comeToRest(
  run: Recording,
  deadline: number,
  { awaited = () => true, resources = true, animations }: Rest = {},
): Promise<boolean> {
  const isBusy = (): boolean => {
    const oneOff = oneOffWork(run, animations);
    if (isReactBusy() || oneOff.some(awaited)) return true;
    // A component that is suspended with nothing known in flight is waiting for something unseen, such as a module.
    return resources && isSuspended(run) && ![...run.work].some((work) => work.event?.kind === 'request');
  };
  // Passive effects and libraries' schedulers each take a task to show what they do, so one quiet look is not enough.
  for (let quiet = 0; quiet < 3;) {
    if (active.run !== run) return false;
    if (!isBusy()) {
      quiet++;
      await nextTask();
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
export async function settleWindow(run: Recording, limit: number): Promise<void> {
  const deadline = run.now() + limit;
  // The timer closes the window on time. The loop alone would let one more task through.
  let timer: number | undefined;
  await Promise.race([
    comeToRest(run, deadline, { awaited: ({ due = 0 }) => due <= deadline }),
    new Promise<void>((resolve) => (timer = natives.setTimeout(resolve, limit))),
  ]);
  natives.clearTimeout(timer);
}
