import type { EventOf, RequestEvent, TraceEvent } from './events';

/** A request, or the promise of a mock or of a function arg. */
export type WorkEvent = EventOf<'request' | 'task'>;

export const isWork = (event: TraceEvent): event is WorkEvent =>
  event.kind === 'request' || (event.kind === 'task' && event.type === 'mock');

/** Identifies a request or a call that should fail, along with its retries, in a way that another run can match. */
export interface Failure {
  /** Empty for a call, whose `path` is its label. */
  method: string;
  /** The path without its query, which may contain a timestamp. */
  path: string;
  /** Which of the requests to that path, counting from 1. */
  nth: number;
  /** Fail with this status, or with a network error. */
  as: 500 | 'offline';
}

/** Matches generated ids and timestamps, which differ from run to run. */
const MADE_UP = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{13}/gi;

export const pathOf = ({ url }: Pick<RequestEvent, 'url'>): string => url.replace(/\?.*/s, '').replace(MADE_UP, '*');

export const addressOf = (work: WorkEvent): Pick<Failure, 'method' | 'path'> =>
  work.kind === 'request' ? { method: work.method, path: pathOf(work) } : { method: '', path: work.label };

export const isTo = (work: WorkEvent, { method, path }: Pick<Failure, 'method' | 'path'>): boolean =>
  addressOf(work).method === method && addressOf(work).path === path;
