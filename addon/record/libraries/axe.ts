import { here } from '../core/causes';
import { TOOLING } from '../core/context';
import { patchMethod, undoAll, watchProperty, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';

// axe sets a timer for each check of each element, thousands in a story. It is loaded and run by code that no context
// reaches, so each would be recorded as the application's, only to be left out once its stack is read.

interface Axe {
  version?: unknown;
  run?(...args: unknown[]): unknown;
}

function watchRun(recorder: Recorder, axe: Axe): Undo {
  return patchMethod(axe, 'run', (run) => {
    return function (...args) {
      const work = (): unknown => run.apply(this, args);
      // What awaits the result goes on in the context of the run, so the story's own call keeps the story's.
      return recorder.observe('axe', () => here(recorder).unknown) ? recorder.contexts.within(TOOLING, work) : work();
    };
  });
}

/** Tells the timers of axe, which Storybook's accessibility addon runs after each story, from the story's. */
export const axeProbe: Probe = {
  name: 'axe',
  install(recorder) {
    const undos: Undo[] = [];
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
