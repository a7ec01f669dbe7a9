import { TrialRun } from '../../../schedule/sweep/follow-trial';
import { untilWorkEnds } from '../../../schedule/until-work-ends';
import { keepSweepFacts } from '../../../session/sweep-facts';
import { linkedTrial } from '../shared/trial-link';
import { interceptFunctions } from './story-functions';
import type { Feature } from './story-session';

// Read this at load time, because Storybook rewrites the URL.
const search = globalThis.location?.search ?? '';

/** How long the work of a story may go on after its play function. */
const WORK_LIMIT = 5_000;

/** Lists a story's async work for `act-timeline failures`, and tries one piece if the URL says so. */
export const sweepRun: Feature = (session) => {
  const { context, recorder, run, phases } = session;
  const linked = linkedTrial(search, context.id);
  if (!linked) return;
  const trial = linked === 'list' ? undefined : linked;
  const functions = interceptFunctions(session);
  const tried = new TrialRun(recorder, run, trial, { capture: () => session.screens?.captureNow(), ...functions });
  keepSweepFacts(session, tried, () => 'msw' in context);
  phases.beforeSettling = async () => {
    if (!tried.facts) await untilWorkEnds(recorder, run, { limit: WORK_LIMIT, repeats: false, plainTimers: () => 0 });
    await tried.afterTest();
  };
  if (!trial) return;
  void tried.ended.then(() => (recorder.run === run ? phases.settle() : undefined));
};
