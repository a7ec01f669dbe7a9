import { currentContext } from '../core/causes';
import type { Context } from '../core/context';
import type { TimerWatch } from '../core/library';
import { patchMethod, undoAll, watchProperty, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import type { Work } from '../core/work';

// axe sets a timer for each check of each element, which makes thousands in a story. The code that runs axe has no
// context, so without this probe we would record each timer as the application's, and discard it after reading its
// stack.

interface Axe {
  version?: unknown;
  _running?: boolean;
  run?(...args: unknown[]): unknown;
}

const AXE: Context = { owner: 'tool' };
/** A check's timer only settles the check, so we follow its promises for fewer steps than the application's. */
const CHECK: TimerWatch = { fire: () => AXE, hops: 4 };

/** The test waits for axe anyway, so we keep the settle window open to see the updates that happen meanwhile. */
function keepWindowOpen({ work }: Recording, axe: Axe): void {
  const ended = new Promise<void>((resolve) => {
    const stop = watchProperty(axe, '_running', (isRunning) => {
      if (isRunning) return;
      stop();
      work.delete(own);
      resolve();
    });
  });
  const own: Work = { label: 'axe', ended };
  work.add(own);
}

function watchRun(recorder: Recorder, axe: Axe): Undo {
  return patchMethod(axe, 'run', (original) => {
    return function (...args) {
      const call = (): unknown => original.apply(this, args);
      // Code that awaits the result inherits this call's context, so a call from the story must keep the story's
      // context.
      if (axe._running || !recorder.observe('axe', () => currentContext(recorder).unknown)) return call();
      const result = recorder.contexts.within(AXE, call);
      if (axe._running) recorder.observe('axe', (run) => keepWindowOpen(run, axe));
      return result;
    };
  });
}

/** Keeps the timers of axe, which Storybook's accessibility addon runs after each story, out of the trace. */
export const axeProbe: Probe = {
  name: 'axe',
  install(recorder) {
    const undos = [recorder.addLibrary({ timer: ({ context }) => (context === AXE ? CHECK : undefined) })];
    // axe assigns itself to the window first, and adds its methods afterwards.
    function onLoad(axe: Axe | undefined): void {
      if (typeof axe?.version !== 'string' || 'run' in axe) return;
      const stop = watchProperty(axe as Axe, 'run', () => {
        stop();
        undos.push(watchRun(recorder, axe));
      });
    }
    undos.push(watchProperty(globalThis as { axe?: Axe }, 'axe', onLoad));
    return undoAll(undos);
  },
};
