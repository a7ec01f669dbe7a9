import { pathOf, type WorkEvent } from '../../trace/failure';
import type { WorkFacts } from '../../trace/trial';

/** A part of a path with a digit is likely to be an id, unless it is a version or a word such as `2fa` or `k8s`. */
const isId = (part: string): boolean => /\d/.test(part) && !/^v\d+((alpha|beta)\d*)?$|^\D*\d[a-z]\D*$/.test(part);

/** The origin depends on the machine, and tests ask for different records. */
const withoutIds = (name: string): string =>
  name.replace(/\bhttps?:\/\/[^/]+(?=\/)/, '').replace(/(?<=[^/]\/)[\w.:-]+/g, (part) => (isId(part) ? '*' : part));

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
