import type { EventOf } from '../../trace/events';
import { actFlag } from '../core/act-flag';
import { callersOf, isCalledFrom, type Caller, type PrivateFunction } from '../core/callers';
import type { Context } from '../core/context';
import { moreTimeFor } from '../core/delays';
import { unrecordedTimer, type Library, type TimerCall, type TimerWatch } from '../core/library';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { closeStep, openStep, takesSteps } from '../core/steps';

/** Storybook ships a copy of Testing Library, and configures it as React Testing Library does. */
const packages = /^(?:storybook|@(?:storybook|testing-library)\/.*)$/;

const under =
  (name: RegExp) =>
  (beneath: Caller[]): boolean =>
    beneath.some((caller) => name.test(caller.name));

/** A wait sets its timers from an anonymous function. */
const WAIT: PrivateFunction = { name: /^/, packages, inBundle: under(/waitForWrapper/) };

const EVENT_WRAPPER: PrivateFunction = {
  name: /eventWrapper|advanceTimersWrapper/i,
  packages,
  inBundle: under(/fireEvent|wrapEvent/),
};

/** `asyncWrapper` sets its timer after an `await`, so the stack has no callers. The act flag is still off by then. */
const asyncWrapper = (run: Recording): PrivateFunction => ({
  name: /asyncWrapper/,
  packages,
  inBundle: () => run.waits.length > 0 || actFlag() === false,
});

/** Records a wait from a copy of Testing Library that we have not wrapped. It lasts as long as its polling interval. */
function beginUnseenWait(run: Recording, { context, stack }: TimerCall): TimerWatch {
  const step = openStep(run, context, { type: 'wait', name: 'waitFor', label: 'waitFor(ƒ)' }, stack());
  const own: Context = { owner: 'tool', run: run.key, cause: () => step, step };
  return {
    role: 'poll',
    fire: () => own,
    cleared() {
      const { restingFlag } = run;
      closeStep(run, step);
      // Testing Library has not restored the act flag yet.
      run.restingFlag = restingFlag;
    },
  };
}

/** Follows a wait's polling interval, which is cleared as soon as the wait's check has passed. */
function watchPolls(run: Recording, context: Context, step: EventOf<'step'>): TimerWatch {
  const { fire } = unrecordedTimer(context);
  let isPolling = false;
  return {
    role: 'poll',
    fire: () => ((isPolling = true), fire()),
    fired: () => void (isPolling = false),
    cleared() {
      if (isPolling) return;
      const last = run.events.findLast(({ kind, id }) => kind === 'commit' || id <= step.id);
      if (last?.kind === 'commit') step.metBy = last.id;
    },
  };
}

const testingLibrary = (recorder: Recorder): Library => ({
  timer(call, run) {
    const { type, callback, context, delay, top } = call;
    const { step, owner } = context;
    const isFrom = (own: PrivateFunction): boolean => isCalledFrom(callersOf(call.stack()), own);
    const isFromWait = (name: string): boolean => callback.name === name && isFrom(WAIT);
    if (type === 'interval' && isFromWait('checkRealTimersCallback')) {
      if (step) return watchPolls(run, context, step);
      return takesSteps(context) ? beginUnseenWait(run, call) : { ...unrecordedTimer(context), role: 'poll' };
    }
    if (step && run.delays.extendTimeout.size > 0 && isFromWait('handleTimeout')) {
      const postpone = (): number => recorder.observe('timer', ({ delays }) => moreTimeFor(delays, step)) ?? 0;
      return { ...unrecordedTimer(context), role: 'timeout', postpone };
    }
    if (owner === 'play' && isFromWait('handleTimeout'))
      return { ...unrecordedTimer(context, 'tool'), role: 'timeout' };
    // This is the 0 ms timer that ends a wait. It has the application's context, because a DOM change resolved the
    // wait.
    const endsWait =
      owner !== 'tool' &&
      type === 'timeout' &&
      delay === 0 &&
      top().stack?.includes('asyncWrapper') &&
      isFrom(asyncWrapper(run));
    return endsWait ? { ...unrecordedTimer(context, owner === 'app' ? 'tool' : owner), role: 'test' } : undefined;
  },

  actOpener: (callers) => (isCalledFrom(callers, EVENT_WRAPPER) ? 'testing-library' : undefined),
});

/** Separates Testing Library's timers and `act` scopes from the story's own. */
export const testingLibraryProbe: Probe = {
  name: 'Testing Library',
  install: (recorder) => recorder.addLibrary(testingLibrary(recorder)),
};
