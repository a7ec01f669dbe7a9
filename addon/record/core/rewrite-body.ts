// Changes the JSON that the application reads from a response.
import { isResponse } from './failed-results';

/** Gets the parsed body. It returns the same object if it changes nothing. */
export type Rewrite = (body: unknown) => unknown;

/** Text that is not JSON stays as it is. */
function rewriteText(text: string, rewrite: Rewrite): string {
  try {
    const body: unknown = JSON.parse(text);
    const changed = rewrite(body);
    return changed === body ? text : JSON.stringify(changed);
  } catch {
    return text;
  }
}

/** For the `response` or `responseText` of an XMLHttpRequest. */
export const rewriteXhr = (value: unknown, rewrite: Rewrite): unknown =>
  typeof value === 'string' ? rewriteText(value, rewrite) : rewrite(value);

/** For what a `fetch` or any other function has resolved to. */
export function rewriteResult<Result>(result: Result, rewrite: Rewrite): Result {
  if (!isResponse(result)) return rewrite(result) as Result;
  const { json, text, clone } = result as Partial<Response>;
  // A test gives its one fake response to every call. A real one cannot be copied, and is used only once.
  const copy = Object.getPrototypeOf(result) === Object.prototype ? { ...result } : result;
  return Object.assign(copy, {
    json: async () => rewrite(await json!.call(result)),
    ...(text && { text: async () => rewriteText(await text.call(result), rewrite) }),
    ...(clone && { clone: () => rewriteResult(clone.call(result), rewrite) }),
  });
}
