import type { RequestEvent } from './events';

/** Identifies a request that should fail, along with its retries, in a way that another run can match. */
export interface Failure {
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

export const isTo = (request: RequestEvent, { method, path }: Pick<Failure, 'method' | 'path'>): boolean =>
  request.method === method && pathOf(request) === path;
