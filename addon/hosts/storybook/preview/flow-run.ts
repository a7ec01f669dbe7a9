import { failRequest } from '../../../schedule/fail-request';
import { untilDrawn, untilWorkEnds } from '../../../schedule/until-work-ends';
import { linkedFlow } from '../shared/flow-link';
import { interceptFunctions } from './story-functions';
import type { Feature } from './story-session';

// Read this at load time, because Storybook rewrites the URL.
const search = globalThis.location?.search ?? '';

/** The longest timer that we treat as a delay before a retry, when no promise shows that it is one. */
const LONGEST_BACK_OFF = 4_000;
/** If the play function has been in one wait for this long with no work running, we treat it as stuck. */
const STUCK = 150;

/** Keeps a run for a flow diagram going until its work ends, and makes one request fail if the URL asks for that. */
export const flowRun: Feature = (session) => {
  const { context, recorder, run, phases } = session;
  const flow = linkedFlow(search);
  if (flow?.story !== context.id) return;
  const { limit, failure } = flow;
  let hasFailed = false;
  const patience = () => ({
    limit,
    repeats: hasFailed,
    // If a story has no play function and no request, its timers are its only work, so we wait for them.
    plainTimers: () =>
      hasFailed ? LONGEST_BACK_OFF : run.play === 'not-started' && run.requests.length === 0 ? limit : 0,
  });
  // The settle window starts after the last response, to catch a transition or a notice that follows it.
  phases.beforeSettling = () => untilWorkEnds(recorder, run, patience());
  run.delays.pauses.add((step) => (step.type === 'user-event' ? untilDrawn(recorder, run) : undefined));
  if (flow.triesFailures) {
    interceptFunctions(session);
    run.callInterceptors.add(() => undefined);
  }
  if (!failure) return;

  run.experiment = `${failure.method} ${failure.path} is made to fail`.trim();
  void failRequest(run, failure).then(async () => {
    hasFailed = true;
    const goesOn = (): boolean =>
      run.play !== 'over' && (run.waits.at(-1)?.type !== 'wait' || run.now() - run.waits.at(-1)!.at < STUCK);
    await untilWorkEnds(recorder, run, { ...patience(), goesOn });
    phases.beforeSettling = undefined;
    if (recorder.run === run) void phases.settle();
  });
};
