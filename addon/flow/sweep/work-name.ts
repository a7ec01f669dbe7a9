import { pathOf, type WorkEvent } from '../../trace/failure';
import type { WorkFacts } from '../../trace/trial';

/** The origin depends on the machine. Tests ask for different records, and each part of a path with a digit is likely to be an id. */
const withoutIds = (name: string): string =>
  name
    .replace(/\bhttps?:\/\/[^/]+(?=\/)/, '')
    .replace(/(?<=[^/]\/)(?!v\d+\b|\d[a-z]+(?![\w.:-]))[\w.:-]*\d[\w.:-]*/g, '*');

const recordedName = (event: WorkEvent): string =>
  event.kind === 'task' ? event.label : `${event.operation ? `${event.operation} at` : event.method} ${pathOf(event)}`;

/** The name of a piece of work in findings and for `--work`. A mock goes by the name under which it was called. */
export function nameOfWork(
  event: WorkEvent,
  { name, kind }: Pick<WorkFacts, 'name' | 'kind'> = { name: recordedName(event) },
): string {
  const callee = event.kind === 'task' && !kind && /^(mock |\w+\.fn\()/.test(name) && event.callee;
  return withoutIds(callee ? name.replace(/^[^(]*/, () => callee) : name.replace(/^mock /, ''));
}
