import type { Schedule } from '../trace/schedule';

/** A schedule that is worth trying. */
export interface CandidateSchedule {
  /** The lower, the likelier to matter. */
  rank: number;
  schedule: Schedule;
}
