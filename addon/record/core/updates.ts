import type { UpdateEvent } from '../../trace/events';
import type { Verdict } from '../../trace/verdict';
import { checkActEnvironment } from './acts';
import { here } from './causes';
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
  /** React 18's legacy root never asks for `act` around it. */
  isExempt?: boolean;
  /** What it follows from, where the probe knows better than the running code's context. */
  context?: Context;
  /** Asked last, since a stack is costly and not every update needs one. */
  site?(cause: number | undefined, verdict: Verdict): Site;
}

/** Takes an update from its probe to the trace: first its cause, then its verdict. */
export function recordUpdate(
  recorder: Recorder,
  run: Recording,
  seen: SeenUpdate,
): { event: UpdateEvent; context: Context } {
  const { values, insideAct, isExempt, context = here(recorder), site } = seen;
  const cause = context.cause?.()?.id;
  const verdict = isExempt && !insideAct ? 'free' : verdictOf(run, context, insideAct);
  run.counts[verdict]++;
  if (insideAct) checkActEnvironment(run);
  const act = insideAct ? run.acts.at(-1)?.().id : undefined;
  const wait = run.waits.at(-1)?.id;
  // Field by field, and with room for what comes later: a story can have many thousands, and one shape keeps them cheap.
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
