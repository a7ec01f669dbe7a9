import type { EventOf, TraceEvent } from '../trace/events';
import type { TraceIndex } from './trace-index';

/** The events with a higher id came after the test or the play function had ended. */
export const playEndId = (index: TraceIndex): number =>
  index.of('phase').find(({ name }) => name === 'settling')?.id ?? Infinity;

/** The step that was moving the fake clock when this update landed. */
export const advancing = (index: TraceIndex, { id, at }: TraceEvent): EventOf<'step'> | undefined =>
  index.of('step').findLast((step) => step.type === 'timers' && step.id < id && at <= (step.end ?? Infinity));

/** The sleep that the test was in when this update landed. */
export const sleepAround = (index: TraceIndex, update: TraceEvent): EventOf<'timer'> | undefined =>
  index.of('timer').find(({ sleep, id, end = 0 }) => sleep && id < update.id && update.at <= end);
