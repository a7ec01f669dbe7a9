import { MAX_BODY } from '../core/limits';

const DOCUMENT = /(?:^|\})\s*(?:#.*\n\s*)*(?:query|mutation|subscription)\s+([_A-Za-z]\w{0,99})/;

function nameIn(sent: unknown): string | undefined {
  const { operationName, query, extensions } = (sent ?? {}) as Record<string, unknown>;
  const isNamed = typeof operationName === 'string' && /^\w{1,100}$/.test(operationName);
  // A persisted query sends a hash in place of its text.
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
