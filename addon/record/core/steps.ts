import type { EventOf } from '../../trace/events';
import { actsOnPage } from '../../trace/queries';
import { actFlag } from './act-flag';
import { callOutsideRun } from './after-teardown';
import { currentContext, resumeIn } from './causes';
import type { Context } from './context';
import { followPromise } from './follow-promise';
import { isPromise } from './is-promise';
import { noteResult } from './found-elements';
import { previewError } from './preview-value';
import type { Recorder } from './recorder';
import type { Recording } from './recording';
import { reviewChecks } from './review-checks';
import { captureStack, type Stack } from './site';
import { stopError } from './stop';

type Step = EventOf<'step'>;
export type StepFields = Pick<Step, 'type' | 'name' | 'label' | 'timeout' | 'promiseOf' | 'subject' | 'unknownToReact'>;

/** Whether a call in this context comes from the running story or test, and so should be recorded as a step. */
export const takesSteps = ({ step, stale, owner, leftover }: Context): boolean =>
  !step && !stale && owner !== 'mock' && !leftover?.mount.afterFailure;

export function openStep(run: Recording, parent: Context, fields: StepFields, called: Stack): Step {
  const scope = run.acts.findLast((act) => /^(explicit|toolkit)$/.test(act().opener));
  const step = run.add('step', { cause: parent.cause?.()?.id, ...fields, act: scope?.().id }, { called });
  if (step.type === 'wait' || step.type === 'user-event') run.waits.push(step);
  const isAfterEnd =
    step.type === 'assertion' && (run.play === 'over' || (parent.leftover?.mount ?? run.key.mount) !== run.key.mount);
  if (isAfterEnd && (run.isLeftRunning?.() ?? true)) step.leftRunning = true;
  return step;
}

export function closeStep(run: Recording, step: Step, failure?: { error: unknown }): void {
  const at = run.waits.indexOf(step);
  if (at >= 0) run.waits.splice(at, 1);
  if (run.waits.length === 0 && at >= 0) run.restingFlag = actFlag();
  run.change(step, { end: run.now(), error: failure && previewError(failure.error, run.secrets) });
}

/**
 * Runs `call` as a step of the play function, and passes it the step's context. A call from inside another step, such
 * as an assertion that `waitFor` retries, is not recorded as a separate step.
 */
export function runStep<Result>(
  recorder: Recorder,
  describe: (run: Recording) => StepFields | undefined,
  call: (own?: Context) => Result,
): Result {
  const started = recorder.observe('step', (run) => {
    const parent = currentContext(recorder);
    if (!parent.step) recorder.renewPatches();
    const fields = takesSteps(parent) ? describe(run) : undefined;
    // Other addons' step runners add frames between the play function and ours, each through the instrumenter.
    const depth = fields?.type === 'group' ? 60 : 18;
    return fields && { run, parent, step: openStep(run, parent, fields, captureStack(runStep, depth)) };
  });
  if (!started) {
    const { owner, leftover } = recorder.contexts.get() ?? {};
    if (owner === 'play' && leftover?.mount.isStopped) throw stopError();
    return recorder.run ? call() : callOutsideRun(call);
  }

  const { run, parent, step } = started;
  if (run.play !== 'over' && actsOnPage(step)) {
    if (run.checks.absences.length > 0) reviewChecks(recorder, 'in test');
    run.checks.onAction(step);
  }
  const cause = (): Step => step;
  const own: Context =
    step.type === 'group' ? { ...run.storyContext, cause } : { owner: 'tool', run: run.key, cause, step };
  const stop = parent.owner === 'play' && run.play !== 'over' ? run.stop : undefined;
  let result: Result;
  run.runningSteps++;
  try {
    // Queries and assertions start no async work, and there can be thousands of them.
    const isInert = step.type === 'query' || step.type === 'assertion';
    result = recorder.contexts[isInert ? 'during' : 'within'](own, () =>
      stop ? stop.call(step, () => call(own)) : call(own),
    );
  } catch (error) {
    closeStep(run, step, { error });
    throw error;
  } finally {
    run.runningSteps--;
  }
  const note = (value: unknown): void =>
    recorder.observe('step', () => {
      noteResult(run, step, value);
      run.afterStep.get(step)?.(value);
    });
  if (!isPromise(result)) {
    if (step.type === 'query') note(result);
    closeStep(run, step);
    return result;
  }

  if (step.type === 'toolkit') run.waits.push(step);
  if (
    run.waits.includes(step) &&
    step.type !== 'toolkit' &&
    run.runner &&
    !step.unknownToReact &&
    run.acts.length === 0 &&
    actFlag()
  )
    run.change(step, { keptActFlag: true });
  const resumesIn = parent.owner === 'play' && parent.cause?.()?.kind === 'step' ? parent : run.storyContext;
  if (recorder.contexts.promises && run.delays.pauses.size === 0) {
    run.stepOfPromise.set(result, step);
    run.unawaited.add(step);
    return followPromise(recorder, result, resumesIn, {
      onSettled(isFulfilled, outcome) {
        if (isFulfilled) note(outcome);
        closeStep(run, step, isFulfilled ? undefined : { error: outcome });
      },
      onAwait: () => run.unawaited.delete(step),
    }) as Result;
  }
  const finished = result.then(
    (value) => {
      note(value);
      const pauses = step.type === 'wait' || step.type === 'user-event' ? [...run.delays.pauses] : [];
      const waits = recorder.observe('pause', () => pauses.map((pause) => pause(step)).filter(isPromise));
      const close = (): unknown => (closeStep(run, step), value);
      return waits?.length ? Promise.allSettled(waits).then(close) : close();
    },
    (error: unknown) => {
      closeStep(run, step, { error });
      throw error;
    },
  );
  const resumed = resumeIn(recorder, resumesIn, finished);
  run.stepOfPromise.set(resumed, step);
  return resumed as Result;
}
