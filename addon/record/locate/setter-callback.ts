import type { Source, TraceEvent } from '../../trace/events';
import type { Location } from './locator';

const WORK: readonly TraceEvent['kind'][] = ['request', 'timer', 'task'];
/** A polling loop's chain of causes keeps growing, and every iteration comes from the same lines, so we stop early. */
const MAX_WORK = 8;

/**
 * Finds the line that passed a setter as a callback, as in `getUser().then(setUser)`. No stack shows that line, so we
 * use the line that started the async work, if it is in the file of the state or of the effect. Otherwise we use the
 * effect.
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
