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
export interface SeenUpdate {
  fields: Omit<UpdateEvent, 'kind' | 'id' | 'at' | 'cause' | 'verdict' | 'act' | 'wait'>;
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
  { fields, insideAct, isExempt, context = here(recorder), site }: SeenUpdate,
): { event: UpdateEvent; context: Context } {
  const cause = context.cause?.()?.id;
  const verdict = isExempt && !insideAct ? 'free' : verdictOf(run, context, insideAct);
  run.counts[verdict]++;
  if (insideAct) checkActEnvironment(run);
  const act = insideAct ? run.acts.at(-1)?.().id : undefined;
  const wait = run.waits.at(-1)?.id;
  return { event: run.add('update', { cause, verdict, act, wait, ...fields }, site?.(cause, verdict)), context };
}
