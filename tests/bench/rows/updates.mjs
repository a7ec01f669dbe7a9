import { againstReleased, atMost, compare, field, interleave } from '../samples.mjs';
import { costOf, WORK } from '../work.mjs';

/** For a story until it has finished, the same against react-scan, and until its trace file is written. */
const TARGETS = {
  renders: { scan: 1, file: 1.5 },
  batch: { file: 3 },
  causes: { story: 1.3 },
  wide: { story: 1.5, scan: 1 },
};

const against = (target, comparison) => (target ? atMost(target, comparison) : comparison);

/** Many updates, and a large tree, against no addon and against react-scan. */
export async function updates(bench) {
  const lines = [];
  for (const story of bench.work) {
    const name = WORK[story];
    const targets = TARGETS[story];
    const { trace } = await costOf(bench, 'addon', story);
    const sides = ['bare', 'addon', 'released', 'floor', ...(targets.scan ? ['scan'] : [])];
    const samples = await interleave(sides, bench.rounds ?? 9, async (side) => ({
      ...(await costOf(bench, side, story, trace)),
      trace: undefined,
    }));
    const { bare, addon, floor, scan } = field(samples, 'story');
    const whole = field(samples, 'time');
    lines.push(
      against(targets.story, compare(name, addon, bare, 'ms')),
      compare('  its floor', floor, bare, 'ms'),
      ...(scan ? [atMost(targets.scan, compare(`${name}, against react-scan`, addon, scan, 'ms'))] : []),
      against(targets.file, compare(`${name}, until the trace file is written`, whole.addon, whole.bare, 'ms')),
      compare('  its floor', whole.floor, whole.bare, 'ms'),
      againstReleased(`${name}, until the trace file is written`, whole, 'ms'),
    );
  }
  return lines;
}
