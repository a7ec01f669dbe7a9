import { followSchedule } from '../../../schedule/schedule';
import { linkedSchedule } from '../../../hunt/links';
import { ownFindings } from '../../../hunt/own-findings';
import { parseSchedule, ScheduleError, type Schedule } from '../../../trace/schedule';
import type { Feature } from './story-session';

// Read at once, since Storybook rewrites the address as it goes from story to story.
const search = globalThis.location?.search ?? '';

/** Has a story follow the schedule in the page's link, or else the one pinned in its parameters. */
export const replay: Feature = (session) => {
  const { context, run, recorder } = session;
  const linked = linkedSchedule(search, context.id);
  const written = linked ?? (context.parameters.actTimeline as { schedule?: unknown } | undefined)?.schedule;
  if (written === undefined || written === null) return;

  let schedule: Schedule;
  try {
    schedule = parseSchedule(written);
  } catch (error) {
    // To run the story without it would look like a passed replay.
    const where = linked === undefined ? 'parameters.actTimeline.schedule' : 'the schedule in this link';
    const refusal = new ScheduleError(`Act Timeline refused ${where}. ${(error as Error).message}`);
    session.before('render', () => Promise.reject(refusal));
    return;
  }

  const { settle } = session.settings;
  const followed = followSchedule(schedule, run, recorder, settle);
  session.before('play', followed.beforePlay);
  session.extend((trace) => {
    const scheduled = followed.report();
    return { scheduled, findings: ownFindings(trace, scheduled, settle) };
  });
};
