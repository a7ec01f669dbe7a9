import type { EventOf, RequestEvent, TraceEvent } from './events';
import { eventsOf } from './queries';
import type { RequestName, StepName, TimerName } from './schedule-changes';

interface Events {
  readonly events: readonly TraceEvent[];
}

// Ids, timestamps and tokens differ from run to run, so a request's name must not contain them.
const VOLATILE = /\d{6}|(?=[a-f]*\d)[\da-f]{8}|(?=[a-z]*\d)[\da-z]{16}|redacted/i;
// Storybook rewrites its URL without escaping, so a name in a link cannot contain `&`, `%` or `+`.
const isSteady = (text: string): boolean => /^[\w.~@:,=-]{0,60}$/.test(text) && !VOLATILE.test(text);

/** The origin is left out, since hosts and ports differ between machines. */
function split(url: string): { segments: string[]; pairs: string[] } {
  const [, path = '', query = ''] = /^(?:[a-z][a-z\d+.-]*:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/i.exec(url) ?? [];
  return { segments: path.replace(/^\//, '').split('/'), pairs: query.split('&').filter(Boolean) };
}

function fits(request: RequestEvent, { method, url }: Omit<RequestName, 'nth'>): boolean {
  if (request.method.toUpperCase() !== method) return false;
  const wanted = split(url);
  const { segments, pairs } = split(request.url);
  return (
    wanted.pairs.every((pair) => pairs.includes(pair)) &&
    wanted.segments.length === segments.length &&
    wanted.segments.every((segment, index) => segment === '*' || segment === segments[index])
  );
}

export const findRequest = (trace: Events, name: RequestName): RequestEvent | undefined =>
  eventsOf(trace, 'request').filter((request) => fits(request, name))[name.nth - 1];

export const findStep = (trace: Events, { step, nth }: StepName): EventOf<'step'> | undefined =>
  eventsOf(trace, 'step').filter(({ name }) => name === step)[nth - 1];

/** Names a request so that another run can find it. The query is included only to tell requests apart. */
export function nameRequest(trace: Events, request: RequestEvent): RequestName {
  const method = request.method.toUpperCase();
  const { segments, pairs } = split(request.url);
  const path = `/${segments.map((segment) => (isSteady(segment) ? segment : '*')).join('/')}`;
  const fitting = (url: string) => eventsOf(trace, 'request').filter((other) => fits(other, { method, url }));
  const url = pairs
    .filter(isSteady)
    .map((pair) => `${path}?${pair}`)
    .reduce((best, other) => (fitting(other).length < fitting(best).length ? other : best), path);
  return { method, url, nth: fitting(url).filter(({ id }) => id <= request.id).length };
}

export const nameStep = (trace: Events, step: EventOf<'step'>): StepName => ({
  step: step.name,
  nth: eventsOf(trace, 'step').filter(({ id, name }) => name === step.name && id <= step.id).length,
});

/** A timeout on the real clock, which is what a `TimerName` counts. */
export const isRealTimeout = (event: TraceEvent): event is EventOf<'timer'> =>
  event.kind === 'timer' && event.type === 'timeout' && !event.virtual;

export function nameTimer(trace: Events, timer: EventOf<'timer'>, on: 'set' | 'fire'): TimerName {
  const alike = eventsOf(trace, 'timer').filter(
    (other) => isRealTimeout(other) && other.delay === timer.delay && other.id <= timer.id,
  );
  return { delay: timer.delay, nth: alike.filter(({ outcome }) => on === 'set' || outcome === 'fired').length };
}
