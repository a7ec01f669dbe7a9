/** Measures each side in each round, and starts each round with another side. Gives `{ side: [sample, …] }`. */
export async function interleave(sides, rounds, measure) {
  const samples = Object.fromEntries(sides.map((side) => [side, []]));
  for (let round = 0; round < rounds; round++) {
    for (const at of sides.keys()) {
      const side = sides[(at + round) % sides.length];
      samples[side].push(await measure(side));
    }
  }
  return samples;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** One field of each side's samples. */
export const field = (samples, name) =>
  Object.fromEntries(Object.entries(samples).map(([side, list]) => [side, list.map((sample) => sample[name])]));

const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');

/** The median of the rounds' own ratios, so that a slow minute weighs on both sides. */
export function compare(name, values, against, unit) {
  const ratios = values.map((value, round) => value / against[round]);
  const ratio = median(ratios);
  const spread = `${Math.min(...ratios).toFixed(2)}–${Math.max(...ratios).toFixed(2)}`;
  const medians = `${figure(median(values))} against ${figure(median(against))} ${unit}`;
  return { ratio, text: `${name}: ${ratio.toFixed(2)}× (${spread}), ${medians}` };
}

/** A comparison with a verdict. */
export const atMost = (limit, { ratio, text }) => ({ text: `${text}; target ${limit}×`, met: ratio <= limit });
