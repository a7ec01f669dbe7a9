import type { RequestEvent } from './events';

/** A request of a story to fail, with its retries. It is named so that another run can find it. */
export interface Failure {
  method: string;
  /** Without the query, which may hold the time. */
  path: string;
  /** Which of the requests to that path, from 1. */
  nth: number;
  /** A status, or no network. */
  as: 500 | 'offline';
}

/** Ids that the page makes up differ from run to run. */
const MADE_UP = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{13}/gi;

export const pathOf = ({ url }: Pick<RequestEvent, 'url'>): string => url.replace(/\?.*/s, '').replace(MADE_UP, '*');

export const isTo = (request: RequestEvent, { method, path }: Pick<Failure, 'method' | 'path'>): boolean =>
  request.method === method && pathOf(request) === path;
