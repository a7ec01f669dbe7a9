import type { EventOf, TraceEvent } from '../../trace/events';

/** The hooks through which a schedule slows a run down. The probes call them, and an ordinary run sets none. */
export interface Delays {
  /** Called when a wait or a `userEvent` call has succeeded. Return a promise to keep the step open until it resolves. */
  readonly pauses: Set<(step: EventOf<'step'>) => Promise<void> | undefined>;
  /** Called when a wait is about to time out. Return how many more milliseconds it gets. */
  extendTimeout?: (step: EventOf<'step'>) => number;
  /** Called as a task starts. Return a function to make each of the task's results wait for that function's promise. */
  delayTask?: (type: EventOf<'task'>['type']) => ((event: TraceEvent | undefined) => Promise<void>) | undefined;
  /** Called when an animation frame or a timeout is due. Return true to postpone it by one frame, or by one turn. */
  readonly postpone: Partial<Record<EventOf<'timer'>['type'], (timer: EventOf<'timer'>) => boolean>>;
}
