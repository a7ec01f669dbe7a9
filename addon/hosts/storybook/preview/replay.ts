import { followSchedule } from '../../../schedule/schedule';
import { linkedSchedule } from '../../../hunt/links';
import { ownFindings } from '../../../hunt/own-findings';
import { parseSchedule, ScheduleError, type Schedule } from '../../../trace/schedule';
import type { Feature } from './story-session';

// Read this at load time, because Storybook rewrites the URL when the user switches stories.
const search = globalThis.location?.search ?? '';

/** Makes a story follow the schedule in the page's URL, or else the schedule in its parameters. */
export const replay: Feature = (session) => {
  const { context, run, recorder } = session;
  const linked = linkedSchedule(search, context.id);
  const written = linked ?? (context.parameters.actTimeline as { schedule?: unknown } | undefined)?.schedule;
  if (written === undefined || written === null) return;

  let schedule: Schedule;
  try {
    schedule = parseSchedule(written);
  } catch (error) {
    // Fail the story, since running it without the schedule would look like a replay that passed.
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
