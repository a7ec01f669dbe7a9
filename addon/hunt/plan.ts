import { formatSchedule, type Schedule } from '../trace/schedule';
import type { Graph } from './graph';
import { pauses } from './plan-pauses';
import { holds, overruns, overtakes, swaps } from './plan-responses';

/** The schedules that could matter, the likeliest first. Within a rank the kinds take turns, so none crowds out another. */
export function plan(graph: Graph): Schedule[] {
  const ideas = [swaps, holds, pauses, overtakes, overruns].flatMap((kind) => {
    const turns = new Map<number, number>();
    return kind(graph).map((idea) => {
      const turn = turns.get(idea.rank) ?? 0;
      turns.set(idea.rank, turn + 1);
      return { ...idea, turn };
    });
  });
  ideas.sort((a, b) => a.rank - b.rank || a.turn - b.turn);
  return [...new Map(ideas.map(({ schedule }) => [formatSchedule(schedule), schedule])).values()];
}
