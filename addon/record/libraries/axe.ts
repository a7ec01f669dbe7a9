import { here } from '../core/causes';
import type { Context } from '../core/context';
import type { TimerWatch } from '../core/library';
import { patchMethod, undoAll, watchProperty, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import type { Work } from '../core/work';

// axe sets a timer for each check of each element, thousands in a story. It is loaded and run by code that no context
// reaches, so each would be recorded as the application's, only to be left out once its stack is read.

interface Axe {
  version?: unknown;
  _running?: boolean;
  run?(...args: unknown[]): unknown;
}

const AXE: Context = { owner: 'tool' };
/** A check's timer only settles the check. Its promises need not be followed as far as the application's. */
const CHECK: TimerWatch = { fire: () => AXE, hops: 4 };

/** The test waits for axe anyway, so the settle window may as well see what lands meanwhile. */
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
      // What awaits the result goes on in the context of the run, so the story's own call keeps the story's.
      if (axe._running || !recorder.observe('axe', () => here(recorder).unknown)) return call();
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
    // It puts itself on the window first, and gets its methods afterwards.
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
