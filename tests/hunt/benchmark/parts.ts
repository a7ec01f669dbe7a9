import { newFailure, plainFailure } from '../../../addon/hunt/failure';
import { givesWay, graphOf } from '../../../addon/hunt/graph';
import { describeOutcome } from '../../../addon/hunt/progress';
import type { RunStory } from '../../../addon/hunt/runs';
import { DEFAULT_RUNS, search } from '../../../addon/hunt/search';
import { formatSchedule, type Change } from '../../../addon/trace/schedule';
import { nameRequest, nameStep } from '../../../addon/trace/schedule-names';
import type { Trace } from '../../../addon/trace/trace';

export { Driver } from '../../../addon/cli/hunt/driver';
export { fetchStories } from '../../../addon/cli/hunt/stories';

const REPLAYS = 20;
/** As long as the longest stall that the hunt simulates, so that every race is within reach of chance. */
const LONGEST_DELAY = 600;

const isTwin = (id: string) => id.startsWith('races-') && id.endsWith('-fixed');
const isRacy = (id: string) => id.startsWith('races-') && !isTwin(id);

async function hunt(run: RunStory) {
  let total = 0;
  const outcome = await search(run, { runs: DEFAULT_RUNS, onRun: () => void (total += 1) });
  const { type, runs } = outcome;
  const race = outcome.type === 'race' ? outcome.races[0] : undefined;
  const error = outcome.type === 'broken' ? outcome.error : race?.error;
  return { type, found: type === 'race', runs, total, said: describeOutcome(outcome), schedule: race?.schedule, error };
}

/** Runs the story on the hunt's budget, until it fails by the hunt's own measure. */
async function untilFailure(run: RunStory, next: (ordinary: Trace) => string | undefined) {
  const ordinary = (await run()) as Trace;
  if (plainFailure(ordinary) !== undefined) return { found: true, runs: 1 };
  for (let runs = 2; runs <= DEFAULT_RUNS; runs += 1) {
    if (newFailure((await run(next(ordinary))) as Trace, ordinary)) return { found: true, runs };
  }
  return { found: false, runs: DEFAULT_RUNS };
}

/** Numbers in [0, 1) that depend on the text alone: a linear congruential generator over its hash. */
function seededRandom(seed: string): () => number {
  let state = [...seed].reduce((hash, char) => Math.imul(hash ^ char.codePointAt(0)!, 16777619), 2166136261);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function uniformDelays(run: RunStory, id: string) {
  const random = seededRandom(id);
  const delay = () => 1 + Math.floor(random() * LONGEST_DELAY);
  return untilFailure(run, (ordinary) => {
    const { responses, steps } = graphOf(ordinary);
    const gaps = [
      'play' as const,
      ...steps
        .slice(0, -1)
        .filter(givesWay)
        .map((step) => nameStep(ordinary, step)),
    ];
    return formatSchedule([
      ...responses.map((response): Change => ({ type: 'late', request: nameRequest(ordinary, response), ms: delay() })),
      ...gaps.map((at): Change => ({ type: 'pause', at, until: delay() })),
    ]);
  });
}

async function replay(run: RunStory, _id: string, schedule: string | undefined) {
  const ordinary = (await run()) as Trace;
  let failed = 0;
  for (let runs = 0; schedule && runs < REPLAYS; runs += 1) {
    if (newFailure((await run(schedule)) as Trace, ordinary)) failed += 1;
  }
  return { failed, runs: REPLAYS };
}

export const PARTS = {
  hunt: { storybook: 'fixtures', takes: isRacy, measure: hunt },
  replay: { storybook: 'fixtures', takes: isRacy, measure: replay },
  twins: { storybook: 'fixtures', takes: isTwin, measure: hunt },
  reruns: { storybook: 'fixtures', takes: isRacy, measure: (run: RunStory) => untilFailure(run, () => undefined) },
  random: { storybook: 'fixtures', takes: isRacy, measure: uniformDelays },
  catalogue: { storybook: 'catalogue', takes: (id: string) => id.startsWith('components-'), measure: hunt },
};
