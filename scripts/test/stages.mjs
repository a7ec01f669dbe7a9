import { availableParallelism } from 'node:os';
import { start } from './processes.mjs';

/** The stages so far, as `{ name, passed, seconds }`. */
export const outcomes = [];

export const describeOutcome = ({ name, passed, seconds }) =>
  `${passed ? '✓' : '✗'} ${name.padEnd(34)} ${seconds.toFixed(1).padStart(6)} s`;

/** Runs Node to its end and says how long it took. Unless `live`, its output is shown only if it fails. */
export async function stage(name, args, options = {}) {
  const began = performance.now();
  if (options.live) console.log(`\n▸ ${name}`);
  const { exited, output } = start(args, options);
  const passed = (await exited) === 0;
  const outcome = { name, passed, seconds: (performance.now() - began) / 1000 };
  outcomes.push(outcome);
  if (!passed) process.stdout.write(output());
  console.log(describeOutcome(outcome));
  return passed;
}

/** Runs these functions in order, as many at a time as there are cores. */
export async function onEveryCore(jobs) {
  const queue = [...jobs];
  const work = async () => {
    while (queue.length > 0) await queue.shift()();
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
}
