import { MAX_BODY } from '../core/limits';

const DOCUMENT = /(?:^|\})\s*(?:#.*\n\s*)*(?:query|mutation|subscription)\s+([_A-Za-z]\w{0,99})/;

function nameIn(sent: unknown): string | undefined {
  const { operationName, query, extensions } = (sent ?? {}) as Record<string, unknown>;
  const isNamed = typeof operationName === 'string' && /^\w{1,100}$/.test(operationName);
  // A persisted query sends a hash instead of its text.
  if (isNamed && (query || extensions)) return operationName;
  return typeof query === 'string' ? DOCUMENT.exec(query)?.[1] : undefined;
}

/** The name of a GraphQL request's operation, or the names of a batch. */
export function operationOf(url: URL, body: unknown): string | undefined {
  if (typeof body !== 'string') return url.search ? nameIn(Object.fromEntries(url.searchParams)) : undefined;
  if (body.length > MAX_BODY || !/"(?:query|operationName)"/.test(body)) return undefined;
  try {
    return (
      [JSON.parse(body)]
        .flat()
        .slice(0, 5)
        .flatMap((one) => nameIn(one) ?? [])
        .join(', ') || undefined
    );
  } catch {
    return undefined;
  }
}

const RESULT_KEY = /^(data|errors|extensions|hasNext)$/;

function isFailedResult(result: unknown): boolean {
  const errors: unknown = Object.getOwnPropertyDescriptor(result ?? {}, 'errors')?.value;
  return Array.isArray(errors) && errors.length > 0 && Object.keys(result!).every((key) => RESULT_KEY.test(key));
}

/** Whether a response body, as text or parsed, is a GraphQL result with errors, or a batch that contains one. */
export function hasErrors(body: unknown): boolean {
  if (typeof body !== 'string')
    return Array.isArray(body) ? body.slice(0, 20).some(isFailedResult) : isFailedResult(body);
  if (body.length > MAX_BODY || !body.includes('"errors"')) return false;
  try {
    return [JSON.parse(body)].flat().some(isFailedResult);
  } catch {
    return false;
  }
}
