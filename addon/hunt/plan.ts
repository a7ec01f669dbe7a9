import { hostOf } from '../trace/host';
import { formatSchedule, type Schedule } from '../trace/schedule';
import type { Graph } from './graph';
import { deliveries, slowMachine } from './plan-deliveries';
import { pauses } from './plan-pauses';
import { holds, overruns, overtakes, swaps } from './plan-responses';
import { commitStalls, earlyTimerStalls, keyStalls, sleepStalls, splitStalls } from './plan-stalls';

/** The schedules that could matter, the likeliest first. Within a rank the kinds take turns, so none crowds out another. */
export function plan(graph: Graph): Schedule[] {
  const { fakeTimers } = graph.trace;
  const { canPauseBetweenSteps } = hostOf(graph.trace);
  // Node runs nothing between a wait's end and the test's next line, so a test is stalled where a story is paused.
  const forTimers = [
    canPauseBetweenSteps ? pauses : earlyTimerStalls,
    commitStalls,
    sleepStalls,
    keyStalls,
    splitStalls,
  ];
  // On a fake clock a wait's time is up before anything real could come.
  const kinds = fakeTimers ? [] : [swaps, holds, ...forTimers, overtakes, overruns, deliveries, slowMachine];
  const candidates = kinds.flatMap((kind) => {
    const turns = new Map<number, number>();
    return kind(graph).map((candidate) => {
      const turn = turns.get(candidate.rank) ?? 0;
      turns.set(candidate.rank, turn + 1);
      return { ...candidate, turn };
    });
  });
  candidates.sort((a, b) => a.rank - b.rank || a.turn - b.turn);
  return [...new Map(candidates.map(({ schedule }) => [formatSchedule(schedule), schedule])).values()];
}
