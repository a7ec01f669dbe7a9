/** The most events in one trace. Later events are only counted. */
export const MAX_EVENTS = 250_000;
/** How many updates of one state with one cause, or commits or act scopes in one synchronous loop, are recorded in full detail. */
export const MAX_BURST = 200;
/** Characters in the preview of a value. */
export const MAX_PREVIEW = 200;
/** Characters in an error message or a URL. */
export const MAX_TEXT = 2_000;
/** Requests that `network.requests()` remembers in one story. */
export const MAX_REQUESTS = 10_000;
/** Bytes read from the clone of a `Request`. */
export const MAX_BODY = 1_000_000;

export const clip = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
