// What a request or a function gives the application when it is made to fail.
export const FAILURE_TEXT = 'Act Timeline made this fail';

export interface ErrorStatus {
  status: number;
  /** JSON. Without it, the response is empty. */
  body?: string;
}

/** Servers explain an error in JSON, so code that does not look at the status goes on as if it had data. */
export const explained = (status: number): ErrorStatus => ({
  status,
  body: JSON.stringify({ message: FAILURE_TEXT, error: FAILURE_TEXT, detail: FAILURE_TEXT }),
});

export const networkError = (): TypeError => new TypeError('Failed to fetch');

/** The jsdom of Jest has no `Response`. */
export function errorResponse({ status, body }: ErrorStatus): Response {
  const headers: Record<string, string> = body ? { 'content-type': 'application/json' } : {};
  const statusText = body ? FAILURE_TEXT : '';
  if (typeof Response === 'function') return new Response(body ?? null, { status, statusText, headers });
  const response = {
    ...{ ok: false, status, statusText, headers: new Map(Object.entries(headers)), clone: () => response },
    ...{ json: async () => JSON.parse(body ?? '') as unknown, text: async () => body ?? '' },
  } as unknown as Response;
  return response;
}

/** The properties of an XMLHttpRequest that has been answered with this body. */
export const answeredXhr = ({ responseType }: XMLHttpRequest, body: string | undefined): Partial<XMLHttpRequest> =>
  body
    ? { response: responseType === 'json' ? JSON.parse(body) : body, responseText: body, statusText: FAILURE_TEXT }
    : {};

export const isResponse = (value: unknown): value is Response =>
  typeof (value as Partial<Response> | undefined)?.json === 'function';

/** A function that resolves to `{ data, error: null }` or `{ success: true }` may report a failure in the same way. */
export function hasOutcome(result: unknown): boolean {
  const { error, success, ok } = Object(result) as Record<string, unknown>;
  const keys = Object.keys(Object(result));
  return success === true || ok === true || (error === null && (keys.length === 1 || keys.includes('data')));
}

export const rejection = (status: number): Error =>
  Object.assign(new Error(FAILURE_TEXT), {
    status,
    response: { status, data: JSON.parse(explained(status).body!) as unknown },
  });

/** Returns or throws what a function does when it gets an error status, judging by `usual`, which it resolves to otherwise. */
export function failLike(usual: unknown, status: number): unknown {
  if (isResponse(usual)) return errorResponse(explained(status));
  if (!hasOutcome(usual)) throw rejection(status);
  const { error, success, ok } = usual as Record<string, unknown>;
  // Some code shows the error itself, and some its `message`.
  const both = Object.assign(new String(FAILURE_TEXT), { message: FAILURE_TEXT });
  return {
    ...{ data: null, error: error === null ? both : FAILURE_TEXT, message: FAILURE_TEXT },
    ...(success === true && { success: false }),
    ...(ok === true && { ok: false, status }),
  };
}
