import { failRequest } from '../../../schedule/fail-request';
import { untilDrawn, untilWorkEnds } from '../../../schedule/until-work-ends';
import { linkedFlow } from '../shared/flow-link';
import type { Feature } from './story-session';

// Read at once, since Storybook rewrites the address.
const search = globalThis.location?.search ?? '';

/** The longest pause between two tries of a request that is taken for one, where no promise says so. */
const LONGEST_BACK_OFF = 4_000;
/** Play that has been in one wait for this long, with no work under way, will get no further. */
const STUCK = 150;

/** Has a run for a flow go on until its work ends, and has one request fail if the link says so. */
export const flowRun: Feature = ({ context, recorder, run, phases }) => {
  const flow = linkedFlow(search);
  if (flow?.story !== context.id) return;
  const { limit, failure } = flow;
  let hasFailed = false;
  const patience = () => ({
    limit,
    repeats: hasFailed,
    // With neither play nor a request, a timer is all the work that a story has.
    plainTimers: () =>
      hasFailed ? LONGEST_BACK_OFF : run.play === 'not-started' && run.requests.length === 0 ? limit : 0,
  });
  // The last answer gets a settle window of its own, for a transition or a notice that follows.
  phases.beforeSettling = () => untilWorkEnds(recorder, run, patience());
  run.delays.pauses.add((step) => (step.type === 'user-event' ? untilDrawn(recorder, run) : undefined));
  if (!failure) return;

  run.experiment = `${failure.method} ${failure.path} is made to fail`;
  void failRequest(run, failure).then(async () => {
    hasFailed = true;
    const goesOn = (): boolean =>
      run.play !== 'over' && (run.waits.at(-1)?.type !== 'wait' || run.now() - run.waits.at(-1)!.at < STUCK);
    await untilWorkEnds(recorder, run, { ...patience(), goesOn });
    phases.beforeSettling = undefined;
    if (recorder.run === run) void phases.settle();
  });
};
