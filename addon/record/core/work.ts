import type { EventOf } from '../../trace/events';

/** Something that the story has started and that has not ended. */
export interface Work {
  event?: EventOf<'timer' | 'request' | 'task'>;
  /** For a brief call of the browser's that has no event, such as `Response.json()`. */
  call?: string;
  /** For a task that is recorded only if something comes of it. */
  label?: string;
  /** The earliest that it can end. */
  due?: number;
  repeating?: boolean;
  held?: boolean;
  /** Nothing says that it will end, so it is waited for only for a while from `since`. */
  openEnded?: { since: number; longest?: number };
  /** It should end, but nothing is wrong if it does not, as with an image from a server that is not there. */
  mayHang?: boolean;
  /** Whether it is going on right now, for work that can stop unannounced. */
  isRunning?: () => boolean;
  /** Resolves as it leaves the run's work, so that whoever waits for it need not look again and again. */
  ended?: Promise<void>;
  /** Whether the application will learn of its end. If not, it can set no state. */
  isListenedTo?: () => boolean;
  /** The play function set this timeout, and may await it. */
  isSetByPlay?: boolean;
  /** Moves a real timer to the run's virtual timers. */
  virtualize?: () => void;
}
