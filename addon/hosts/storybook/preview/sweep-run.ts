import { isMockFunction } from '../../../record/libraries/mock-functions';
import { TrialRun } from '../../../schedule/sweep/follow-trial';
import type { Spy } from '../../../schedule/sweep/passed-on';
import { untilWorkEnds } from '../../../schedule/until-work-ends';
import { keepSweepFacts } from '../../../session/sweep-facts';
import { linkedTrial } from '../shared/trial-link';
import { functionArgs, interceptArgs } from './function-args';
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
  const functions = functionArgs(context.args);
  const spies = (): Spy[] =>
    functions.flatMap(({ label, fn }) =>
      isMockFunction(fn) ? { owner: fn, label, calls: fn.mock.calls as unknown[][] } : [],
    );
  interceptArgs(session);
  const tried = new TrialRun(recorder, run, trial, { capture: () => session.screens?.captureNow(), spies });
  keepSweepFacts(session, tried);
  phases.beforeSettling = async () => {
    if (!tried.facts) await untilWorkEnds(recorder, run, { limit: WORK_LIMIT, repeats: false, plainTimers: () => 0 });
    await tried.afterTest();
  };
  if (!trial) return;
  run.experiment = `${trial.name} is tried by act-timeline failures`;
  void tried.ended.then(() => (recorder.run === run ? phases.settle() : undefined));
};
