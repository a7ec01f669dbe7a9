import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';

/** The result of running one story. `problem` completes a sentence that begins with the story's name. */
export interface Outcome {
  name: string;
  trace?: Trace;
  problem?: string;
}

/** Whether a run can be drawn, and what its reader must be told. A failed run documents nothing. */
export function outcomeOf(trace: Trace): Omit<Outcome, 'name'> {
  if (trace.status !== 'passed') {
    const errors = eventsOf(trace, 'error');
    const error = errors.find(({ type }) => type === 'play' || type === 'story') ?? errors.at(-1);
    if (trace.status !== 'failed') return { problem: 'was stopped before it ended.' };
    return { problem: `failed, so its flow is not drawn. ${error?.message.split('\n', 1)[0] ?? ''}`.trim() };
  }
  const gaps = trace.unobserved.map(({ reason, fix }) => `${reason} ${fix}`).join(' ');
  if (eventsOf(trace, 'commit').length === 0) {
    return { problem: gaps ? `could not be observed. ${gaps}` : 'rendered nothing that React committed.' };
  }
  if (gaps) return { trace, problem: `was not fully observed, so its flow may have gaps. ${gaps}` };
  if (trace.cut) return { trace, problem: 'went past the event limit, so its flow is cut short.' };
  return { trace };
}
