import { formatMs, formatSource } from '../trace/describe';
import { eventsOf } from '../trace/queries';
import { formatChange, formatName, ordinal, type Change, type RequestName, type StepName } from '../trace/schedule';
import { isAboutResponse } from '../trace/schedule-changes';
import { findRequest, findStep, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { sourceOfWork } from './culprit';
import type { FailingRun } from './shrink';

/** Adds "the 2nd" and so on only when the run has several with the same description. */
const counted = (words: string, id: number, alike: { id: number }[]): string =>
  alike.length > 1 ? `the ${ordinal(alike.findIndex((other) => other.id === id) + 1)} ${words}` : words;

function requestWords(trace: Trace, name: RequestName): string {
  const request = findRequest(trace, name);
  if (!request) return formatName(name);
  const alike = eventsOf(trace, 'request').filter(
    ({ method, url }) => method === request.method && url === request.url,
  );
  return counted(`${request.method} ${request.url}`, request.id, alike);
}

function labelOf(trace: Trace, { id, label }: { id: number; label: string }): string {
  const alike = eventsOf(trace, 'step').filter((other) => other.label === label);
  return counted(label, id, alike);
}

function stepWords(trace: Trace, name: StepName): string {
  const step = findStep(trace, name);
  return step ? labelOf(trace, step) : formatName(name);
}

/** How much time the wait that ran out had to spare in the ordinary run, or else the test. */
function spareTimeWords(trace: Trace, ordinary: Trace): string {
  const failed = eventsOf(trace, 'step').findLast(({ error, timeout }) => error !== undefined && timeout !== undefined);
  const usual = failed && findStep(ordinary, nameStep(trace, failed));
  const [what, took, limit] = usual
    ? [usual.label, (usual.end ?? usual.at) - usual.at, usual.timeout]
    : ['the test', ordinary.duration, ordinary.timeout];
  return limit ? `: ${what} usually takes ${formatMs(took)} of its ${formatMs(limit)}` : '';
}

function clause(trace: Trace, change: Change, ordinary: Trace): string {
  if (change.type === 'slow') return `the machine is ${change.factor}× as slow${spareTimeWords(trace, ordinary)}`;
  if (change.type === 'stall' && 'timer' in change.at) {
    const { delay } = change.at.timer;
    const timer = eventsOf(trace, 'timer').find(({ id }) => trace.scheduled?.events.includes(id));
    const where = timer?.source ? ` at ${formatSource(timer.source)}` : '';
    return `the ${formatMs(delay)} timer${where} fires ${formatMs(change.ms)} late${spareTimeWords(trace, ordinary)}`;
  }
  if (change.type === 'stall' && change.at.on === 'timeout')
    return `the machine stalls for ${formatMs(change.ms)}${spareTimeWords(trace, ordinary)}`;
  if (!isAboutResponse(change)) return `it runs with "${formatChange(change)}"`;
  const request = findRequest(trace, change.request);
  const source = request && sourceOfWork(request);
  const subject = requestWords(trace, change.request) + (source ? ` (sent at ${formatSource(source)})` : '');
  if (trace.scheduled?.unmet.includes(formatChange(change))) return `${subject} answers late`;
  if (change.type === 'late') return `${subject} answers ${formatMs(change.ms)} late`;
  if (change.after === 'play') return `${subject} answers after play has returned`;
  const other = 'step' in change.after ? stepWords(trace, change.after) : requestWords(trace, change.after);
  return `${subject} answers after ${other}`;
}

/** `fails when GET /search?q=j answers after GET /search?q=ja`. */
export const sentence = ({ schedule, trace }: FailingRun, ordinary = trace): string =>
  `fails when ${schedule
    .filter((change, at) => at === 0 || change.type !== 'delay')
    .map((change) => clause(trace, change, ordinary))
    .join(', and ')}`;
