import type { AppRequest } from '../record/core/request';

/** A request that the story has made. */
export interface MadeRequest {
  method: string;
  /** A path with its query, or a full URL if the request went to another origin. */
  url: string;
  /** If a key is repeated, this has its last value. */
  query: Record<string, string>;
  /** Parsed, if it is JSON or form fields. Otherwise as it was sent. */
  body: unknown;
  /** Absent until the application has the response. */
  status: number | undefined;
}

function parseBody(body: unknown): unknown {
  if (body instanceof URLSearchParams || body instanceof FormData) return Object.fromEntries(body);
  if (typeof body !== 'string' || !/^\s*[[{]/.test(body)) return body ?? undefined;
  try {
    return JSON.parse(body);
  } catch {
    return body;
  }
}

export function madeRequest({ method, url, body, event }: AppRequest): MadeRequest {
  const { origin, pathname, search, searchParams } = new URL(url);
  return {
    method,
    url: origin === location.origin ? pathname + search : url,
    query: Object.fromEntries(searchParams),
    body: parseBody(body),
    status: event.status,
  };
}
