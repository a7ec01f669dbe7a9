import { atMost, compare, field, interleave } from '../samples.mjs';
import { costOf, WORK } from '../work.mjs';

/** Many updates, and a large tree, against no addon and against react-scan. */
export async function updates(bench) {
  const lines = [];
  for (const story of bench.work) {
    const name = WORK[story];
    const samples = await interleave(['bare', 'addon', 'scan'], bench.rounds ?? 9, (side) =>
      costOf(bench, side, story),
    );
    const { bare, addon, scan } = field(samples, 'story');
    const whole = field(samples, 'time');
    lines.push(
      atMost(1.5, compare(name, addon, bare, 'ms')),
      atMost(1, compare(`${name}, against react-scan`, addon, scan, 'ms')),
      compare(`${name}, until the trace file is written`, whole.addon, whole.bare, 'ms'),
    );
  }
  return lines;
}
