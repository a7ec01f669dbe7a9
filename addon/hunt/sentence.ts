import { formatMs } from '../trace/describe';
import { eventsOf } from '../trace/queries';
import { formatChange, formatName, ordinal, type Change, type RequestName, type StepName } from '../trace/schedule';
import { findRequest, findStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import type { Witness } from './shrink';

/** Counts a thing only when the run has several that read the same. */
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

function placeWords(trace: Trace, at: StepName | 'play'): string {
  if (at === 'play') return 'before play begins';
  const id = findStep(trace, at)?.id ?? Infinity;
  const next = eventsOf(trace, 'step').find((step) => step.id > id && step.type !== 'group');
  return next ? `before ${labelOf(trace, next)}` : `after ${stepWords(trace, at)}`;
}

function clause(trace: Trace, change: Change): string {
  if (change.type === 'pause') {
    const place = placeWords(trace, change.at);
    return typeof change.until === 'number'
      ? `the test pauses for ${formatMs(change.until)} ${place}`
      : `the test pauses ${place} until ${requestWords(trace, change.until)} has answered`;
  }
  const subject = requestWords(trace, change.request);
  if (trace.scheduled?.unmet.includes(formatChange(change))) return `${subject} answers late`;
  if (change.type === 'late') return `${subject} answers ${formatMs(change.ms)} late`;
  if (change.after === 'play') return `${subject} answers after play has returned`;
  const other = 'step' in change.after ? stepWords(trace, change.after) : requestWords(trace, change.after);
  return `${subject} answers after ${other}`;
}

/** `fails when GET /search?q=j answers after GET /search?q=ja`. */
export const sentence = ({ schedule, trace }: Witness): string =>
  `fails when ${schedule.map((change) => clause(trace, change)).join(', and ')}`;
