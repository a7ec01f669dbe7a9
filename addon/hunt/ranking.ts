// Ranks the tests of a suite by their suspects, from one ordinary run.
import type { Trace } from '../trace/trace';
import { graphOf } from './graph';
import { likelihood, suspectsOf } from './suspects';
import { suspectWords } from './work-words';

/** From 0 to 1. A test that has failed comes before all others. */
export function suspicion(trace: Trace): number {
  const [first] = trace.status === 'passed' ? suspectsOf(graphOf(trace)) : [];
  return trace.status === 'failed' ? 1 : first ? likelihood(first) : 0;
}

/**
 * The suspect that is worth a reader's time before a hunt has confirmed it, if there is one: work that changed state,
 * with a check or an action behind it. Nearly every async test has work that could come early.
 */
export function strongestSuspect(trace: Trace): { likelihood: number; text: string } | undefined {
  if (trace.status !== 'passed' || trace.scheduled || trace.policy?.test === 'off') return undefined;
  // A wait that nearly timed out is a finding already, and an action that is still running has caused the work itself.
  const suspect = suspectsOf(graphOf(trace), { after: false }).find(
    ({ side, step, work, hasEffect }) => side === 'before' && step && step.id > work.id && hasEffect,
  );
  return suspect && { likelihood: likelihood(suspect), text: suspectWords(trace, suspect) };
}
