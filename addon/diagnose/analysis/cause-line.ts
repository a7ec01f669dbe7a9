import { describeEvent, formatSource } from '../../trace/describe';
import type { Source, TraceEvent } from '../../trace/events';
import { isZeroDelayTimer, isTestCode } from './triggers';
import type { TraceIndex } from './trace-index';

/** A loop's chain can be as long as the trace. This is well above `MAX_LINKS`, because many events are skipped. */
const MAX_WALK = 40;
/** The chain is printed on one line, so only the nearest causes are shown. */
const MAX_LINKS = 5;
/** A step with a longer label would fill the line, so it is shown without its arguments. */
const MAX_LABEL = 100;

/** Describes an event briefly, and names the package if it is a library's timer or task. */
export function describeWork(event: TraceEvent): string {
  if (event.kind === 'step' && event.label.length > MAX_LABEL) return `${event.name}(…)`;
  return (event.kind === 'timer' || event.kind === 'task') && event.package
    ? `${describeEvent(event)} in ${event.package}`
    : describeEvent(event);
}

function isMount(index: TraceIndex, event: TraceEvent): boolean {
  if (event.kind !== 'effect' || event.type === 'cleanup') return false;
  const mount = index.mountOf(event.instance);
  return mount !== undefined && (mount.cause === event.cause || mount.id > event.id);
}

function isWorthShowing(index: TraceIndex, event: TraceEvent): boolean {
  if (event.kind === 'commit' || event.kind === 'act') return false;
  if (event.kind === 'update') return event.type !== 'root';
  if (event.kind === 'input') return index.causeOf(event)?.kind !== 'step';
  return !(isZeroDelayTimer(event) && 'package' in event);
}

/** Formats the causes up to and including `last`, then a source line: `mount → GET /a (200, 9 ms) → A.tsx:3`. */
export function causeLine(index: TraceIndex, last: TraceEvent | undefined, source?: Source): string | undefined {
  const links: string[] = [];
  let event = last;
  for (let walked = 0; event; event = index.causeOf(event), walked += 1) {
    if (walked === MAX_WALK || links.length === MAX_LINKS) {
      links.push('…');
      break;
    }
    if (isMount(index, event)) {
      links.push('mount');
      break;
    }
    if (isWorthShowing(index, event) && describeWork(event) !== links.at(-1)) links.push(describeWork(event));
    if (isTestCode(event)) break;
  }
  links.reverse();
  if (source) links.push(formatSource(source));
  return links.length > 0 ? links.join(' → ') : undefined;
}
