import type { EventOf, TraceEvent } from '../../trace/events';
import { perTrace, type TraceIndex } from './trace-index';

/** The id of the event that marks the end of the test or play function. */
export const playEndId = (index: TraceIndex): number =>
  index.of('phase').find(({ name }) => name === 'settling')?.id ?? Infinity;

const clockMoves = perTrace((index) => index.of('step').filter(({ type }) => type === 'timers'));
const sleeps = perTrace((index) => index.of('timer').filter(({ sleep }) => sleep));

/** The step that was advancing the fake clock when this update happened. */
export const advancing = (index: TraceIndex, { id, at }: TraceEvent): EventOf<'step'> | undefined =>
  clockMoves(index).findLast((step) => step.id < id && at <= (step.end ?? Infinity));

/** The sleep that the test was in when this update happened. */
export const sleepAround = (index: TraceIndex, update: TraceEvent): EventOf<'timer'> | undefined =>
  sleeps(index).find(({ id, end = 0 }) => id < update.id && update.at <= end);
