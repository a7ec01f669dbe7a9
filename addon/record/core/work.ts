import type { EventOf } from '../../trace/events';

/** Something that the story has started and that has not ended. */
export interface Work {
  event?: EventOf<'timer' | 'request'>;
  /** For work that has no event: the browser's function, such as `Response.json()`. */
  call?: string;
  /** The earliest that it can end. */
  due?: number;
  repeating?: boolean;
  held?: boolean;
  /** Moves a real timer to the run's virtual timers. */
  virtualize?: () => void;
}
