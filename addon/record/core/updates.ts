import type { UpdateEvent } from '../../trace/events';
import type { Verdict } from '../../trace/verdict';
import { checkActEnvironment } from './acts';
import { currentContext } from './causes';
import type { Context } from './context';
import type { Recorder } from './recorder';
import type { Recording } from './recording';
import type { Site } from './site';
import { verdictOf } from './verdict';

/** An update as the probe saw it. */
export interface SeenUpdate extends Pick<
  UpdateEvent,
  'component' | 'instance' | 'type' | 'inTransition' | 'hook' | 'updater'
> {
  values?: Pick<UpdateEvent, 'state' | 'before' | 'after' | 'action'>;
  insideAct: boolean;
  /** React 18's legacy root never warns about a missing `act` for this update. */
  isExempt?: boolean;
  /** The context that caused the update, if the probe knows it better than the running code's context does. */
  context?: Context;
  /** Called last, because a stack is costly to capture and not every update needs one. */
  site?(cause: number | undefined, verdict: Verdict): Site;
}

/** Finds an update's cause, then its verdict, and adds the update to the trace. */
export function recordUpdate(
  recorder: Recorder,
  run: Recording,
  seen: SeenUpdate,
): { event: UpdateEvent; context: Context } {
  const { values, insideAct, isExempt, context = currentContext(recorder), site } = seen;
  const cause = context.cause?.()?.id;
  const verdict = isExempt && !insideAct ? 'free' : verdictOf(run, context, insideAct);
  run.counts[verdict]++;
  if (insideAct) checkActEnvironment(run);
  const act = insideAct ? run.acts.at(-1)?.().id : undefined;
  const wait = run.waits.at(-1)?.id;
  // A story can have many thousands of updates. Listing every field, even those set later, gives them one fast shape.
  const event: UpdateEvent = {
    kind: 'update',
    id: run.nextId(),
    at: run.now(),
    cause,
    verdict,
    act,
    wait,
    inTransition: seen.inTransition,
    component: seen.component,
    instance: seen.instance,
    type: seen.type,
    state: values?.state,
    before: values?.before,
    after: values?.after,
    action: values?.action,
    hook: seen.hook,
    updater: seen.updater,
    commit: undefined,
    source: undefined,
  };
  return { event: run.append(event, site?.(cause, verdict)), context };
}
