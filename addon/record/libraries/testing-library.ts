import type { Context } from '../core/context';
import { unrecordedTimer, type Library, type TimerCall, type TimerWatch } from '../core/library';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { captureStack } from '../core/site';
import { closeStep, openStep } from '../core/steps';

/** A wait of a copy whose calls are not seen. It lasts as long as the interval that it polls with. */
function beginUnseenWait(run: Recording, { context, below }: TimerCall): TimerWatch {
  const step = openStep(run, context, { type: 'wait', name: 'waitFor', label: 'waitFor(ƒ)' }, captureStack(below));
  const own: Context = { owner: 'tool', run: run.key, cause: () => step, step };
  return {
    fire: () => own,
    cleared() {
      const { restingFlag } = run;
      closeStep(run, step);
      // The library has yet to put the flag back.
      run.restingFlag = restingFlag;
    },
  };
}

const testingLibrary = (recorder: Recorder): Library => ({
  timer(call, run) {
    const { type, callback, context, delay, top } = call;
    const { step, owner } = context;
    if (type === 'interval' && callback.name === 'checkRealTimersCallback' && !step) return beginUnseenWait(run, call);
    if (callback.name === 'handleTimeout' && step && run.extendTimeout) {
      const postpone = (): number => recorder.observe('timer', (now) => now.extendTimeout?.(step)) ?? 0;
      return { ...unrecordedTimer(context), postpone };
    }
    if (callback.name === 'handleTimeout' && owner === 'play') return unrecordedTimer(context, 'tool');
    // The tick that ends a wait. What resolves a wait is the application's change to the DOM, so it has that context.
    const endsWait = owner !== 'tool' && type === 'timeout' && delay === 0 && top().stack?.includes('asyncWrapper');
    return endsWait ? unrecordedTimer(context, owner === 'app' ? 'tool' : owner) : undefined;
  },

  actOpener: (stack) => (/eventWrapper|advanceTimersWrapper/i.test(stack) ? 'testing-library' : undefined),
});

/** Tells Testing Library's timers and `act` scopes from the story's. */
export const testingLibraryProbe: Probe = {
  name: 'Testing Library',
  install: (recorder) => recorder.addLibrary(testingLibrary(recorder)),
};
