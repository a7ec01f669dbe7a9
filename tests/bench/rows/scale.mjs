import { atMost, compare, field, interleave } from '../samples.mjs';
import { costOf, WORK } from '../work.mjs';

/** The same work at ten times the size, against the usual size, both with the addon. */
export async function scale(bench) {
  const lines = [];
  for (const usual of bench.work) {
    const name = WORK[usual];
    const large = `${usual}-large`;
    const samples = await interleave([usual, large], bench.rounds ?? 3, (story) => costOf(bench, 'addon', story));
    for (const [measure, unit] of Object.entries({ time: 'ms', memory: 'MB' })) {
      const values = field(samples, measure);
      lines.push(atMost(10, compare(`ten times ${name}, ${measure}`, values[large], values[usual], unit)));
    }
  }
  return lines;
}
