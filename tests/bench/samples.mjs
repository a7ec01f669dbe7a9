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
  return { ratio, ratios, text: `${name}: ${ratio.toFixed(2)}× (${spread}), ${medians}` };
}

/** A comparison with a verdict. */
export const atMost = (limit, { ratio, text }) => ({ text: `${text}; target ${limit}×`, met: ratio <= limit });

/** A target that is met today and that compares the addon with itself, so a miss is a step back. */
export const mustMeet = (line) => ({ ...line, worse: line.worse || line.met === false });

/** Two builds of the same code differ by up to a tenth on a shared machine. */
const CLEARLY_WORSE = 1.15;
/** One round in five may be an outlier. */
const SHARE_OF_ROUNDS = 0.8;

/** Compares with the released build. It is `worse` if the median says so clearly, and nearly every round agrees. */
export function againstReleased(name, { addon, released }, unit) {
  const { ratio, ratios, text } = compare(`${name}, against the released build`, addon, released, unit);
  const agreeing = ratios.filter((one) => one > 1).length / ratios.length;
  return { text, worse: ratio > CLEARLY_WORSE && agreeing >= SHARE_OF_ROUNDS };
}
