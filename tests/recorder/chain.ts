import { describeEvent } from '../../addon/trace/describe';
import { causeChain, updates } from '../../addon/trace/queries';

/** What led to the last matching update, in words and without durations of requests. */
export const chainOf = (trace, filter = {}) =>
  causeChain(trace, updates(trace, filter).at(-1)).map((event) => describeEvent(event).replace(/, [\d,]+ ms\)/, ')'));
