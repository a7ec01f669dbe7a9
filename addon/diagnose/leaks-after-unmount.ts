import type { EventOf } from '../trace/events';

/** Work that went on for a component that had gone. */
export interface LeakAfterUnmount {
  unmount: EventOf<'unmount'>;
  /** Absent for a subscription. */
  timer?: EventOf<'timer'>;
  /** Absent when the timer was not seen to set state. */
  dropped?: EventOf<'dropped'>;
}

/**
 * The moment from which a component's work should have stopped, as a time and as the id of the last event before it.
 * That is when React has run the clean-ups, which can be a task after the unmount, or after the end of the trace.
 */
export const cleanUpOf = ({ cleanUpPending, cleanedUp, at, id }: EventOf<'unmount'>): { at: number; after: number } =>
  cleanUpPending ? { at: Infinity, after: Infinity } : (cleanedUp ?? { at, after: id });
