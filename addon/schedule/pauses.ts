import type { Recording } from '../record/core/recording';
import type { EventOf } from '../trace/events';
import { eventsOf } from '../trace/queries';
import type { Change } from '../trace/schedule';
import { phaseOf } from '../trace/schedule-effects';
import { findStep } from '../trace/schedule-names';
import { isDealtWith, TICK, type Following } from './log';

/** The longest that a pause waits for a response. */
const LONGEST_UNTIL = 1000;

type Pause = Extract<Change, { type: 'pause' }>;

/** Another wait would spend its timeout on the pause, and a step that outlives play has nothing to pause. */
export const canPauseAfter = (run: Recording, step: EventOf<'step'>): boolean =>
  !phaseOf(run, 'settling') &&
  !eventsOf(run, 'step').some(({ id, end, timeout }) => id !== step.id && end === undefined && timeout !== undefined);

/** Pauses play after the steps that the schedule names. Returns the pause to make before play. */
export function pausePlay(following: Following): () => Promise<void> | undefined {
  const { schedule, run, natives, log } = following;
  const pauses = schedule.filter((change) => change.type === 'pause');

  function pause(changes: Pause[], event: number | undefined): Promise<void> | undefined {
    if (changes.length === 0 || event === undefined) return undefined;
    const since = run.now();
    const endDelay = log.delay(event);
    log.pausing = true;
    return new Promise((resolve) => {
      const tick = () => {
        const elapsed = run.now() - since;
        const due = changes.filter(({ until }) =>
          typeof until === 'number' ? elapsed >= until : isDealtWith(following, until),
        );
        for (const change of due) log.meet(change);
        const open = changes.filter((change) => !due.includes(change));
        if (!log.over && open.some(({ until }) => typeof until === 'number' || elapsed < LONGEST_UNTIL)) {
          natives.setTimeout(tick, TICK);
          return;
        }
        log.pausing = false;
        endDelay();
        resolve();
      };
      natives.setTimeout(tick, TICK);
    });
  }

  const afterStep: Parameters<typeof run.delays.pauses.add>[0] = (step) => {
    if (!canPauseAfter(run, step)) return undefined;
    return pause(
      pauses.filter(({ at }) => at !== 'play' && findStep(run, at)?.id === step.id),
      step.id,
    );
  };
  // In a test, a step that can be paused takes more microtasks to end.
  if (pauses.length > 0) run.delays.pauses.add(afterStep);

  return () =>
    pause(
      pauses.filter(({ at }) => at === 'play'),
      eventsOf(run, 'phase').at(-1)?.id,
    );
}
