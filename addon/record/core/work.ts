import type { EventOf } from '../../trace/events';
import type { Leftover } from './context';

/** Something that the story has started and that has not ended. */
export interface Work {
  event?: EventOf<'timer' | 'request' | 'task'>;
  /** The name of a short browser API call that has no event, such as `Response.json()`. */
  call?: string;
  /** The label of a task that is recorded only if it causes another event. */
  label?: string;
  /** The earliest time at which the work can end. */
  due?: number;
  repeating?: boolean;
  held?: boolean;
  /** Set if the work may never end. We then wait for it only for a limited time after `since`. */
  openEnded?: { since: number; longest?: number };
  /** The work should end, but it is no error if it does not, as with an image from an unreachable server. */
  mayHang?: boolean;
  /** Whether the work is running right now. Set for work that can stop without notice. */
  isRunning?: () => boolean;
  /** Resolves when the work is removed from the run, so that code that waits for it does not have to poll. */
  ended?: Promise<void>;
  /** Whether the application will learn that the work has ended. If not, the work cannot set state. */
  isListenedTo?: () => boolean;
  /** The play function set this timeout, and may await it. */
  isSetByPlay?: boolean;
  /** Who started it, and for a timer its callback and how it ended. These outlast the run. */
  leftover?: Leftover;
  callback?: unknown;
  outcome?: EventOf<'timer'>['outcome'];
  /** Makes a real timeout fire now. */
  hurry?: () => void;
  /** Moves a real timer to the run's virtual timers. */
  virtualize?: () => void;
}
