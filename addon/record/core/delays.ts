import type { EventOf, TraceEvent } from '../../trace/events';

/**
 * What a timer is for. `test` resumes the test, `poll` and `timeout` belong to a wait, and `render` is a task of
 * React's scheduler. Any other timer is `work`.
 */
export type TimerRole = 'work' | 'test' | 'poll' | 'timeout' | 'render';

/** A callback that the platform is going to call in a task of its own. */
export interface Callback {
  role: TimerRole;
  /** Absent if no timer brings it about. */
  timer?: Pick<EventOf<'timer'>, 'type' | 'delay'>;
  event?: TraceEvent;
  /** The step that it was set in. */
  step?: EventOf<'step'>;
  /** Treats it as due now. */
  askNow?(): void;
}

/** Lets a schedule keep one callback back. */
export interface Gate {
  /** Asked when the callback is due. If the answer is no, it is asked again in the event loop's next turn. */
  opens(): boolean;
  /** Called when the callback will not be called any more. */
  drop(): void;
}

/** The hooks through which a schedule slows a run down. The probes call them, and an ordinary run sets none. */
export interface Delays {
  /** Called when a wait or a `userEvent` call has succeeded. Return a promise to keep the step open until it resolves. */
  readonly pauses: Set<(step: EventOf<'step'>) => Promise<void> | undefined>;
  /** Called when a wait is about to time out. Return how many more milliseconds it gets. */
  readonly extendTimeout: Set<(step: EventOf<'step'>) => number>;
  /** Called first when a socket, a worker or a broadcast channel has a message, or has closed. */
  delayMessage?: (event: Event) => void;
  /** Called as a real timer is set, or as React's scheduler posts a task. */
  gate?: (callback: Callback) => Gate | undefined;
  /** Whether the passive effects of this commit are late. They are then recorded even if they cause nothing. */
  hasLateEffects?: (commit: number | undefined) => boolean;
  /** Called as a task starts. Return a function to make each of the task's results wait for that function's promise. */
  delayTask?: (type: EventOf<'task'>['type']) => ((event: TraceEvent | undefined) => Promise<void>) | undefined;
  /** Called when an animation frame or a timeout is due. Return true to postpone it by one frame, or by one turn. */
  readonly postpone: Partial<Record<EventOf<'timer'>['type'], (timer: EventOf<'timer'>) => boolean>>;
}

/** How many more milliseconds a wait gets that is about to time out. */
export const moreTimeFor = ({ extendTimeout }: Delays, step: EventOf<'step'>): number =>
  Math.max(0, ...[...extendTimeout].map((extend) => extend(step)));
