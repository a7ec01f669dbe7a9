import type { Source, TraceEvent } from '../../trace/events';
import type { Location } from './locator';

const WORK: readonly TraceEvent['kind'][] = ['request', 'timer', 'task'];
/** A poll's chain is as long as the poll has run, and its rounds all come from the same lines. */
const MAX_WORK = 8;

/**
 * The line that passed a setter on as a callback, as in `getUser().then(setUser)`. No stack shows it, so it is the line
 * that started the work which called back, in the file of the state or of the effect. Failing that, it is the effect.
 */
export async function findCallbackLine(
  update: TraceEvent,
  declared: Source | undefined,
  causeOf: (event: TraceEvent) => TraceEvent | undefined,
  locate: (event: TraceEvent) => Promise<Location> | undefined,
): Promise<Source | undefined> {
  const lines: (Source | undefined)[] = [];
  let cause = causeOf(update);
  for (let walked = 0; cause && WORK.includes(cause.kind) && walked < MAX_WORK; walked++, cause = causeOf(cause)) {
    const location = await locate(cause);
    lines.push(location?.calledFrom, location?.source);
  }
  const effect = cause?.kind === 'effect' ? (await locate(cause))?.source : undefined;
  return lines.find((line) => line && (line.file === declared?.file || line.file === effect?.file)) ?? effect;
}
