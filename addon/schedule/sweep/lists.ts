// Finds, empties and fills the lists in a result.
type Fields = Record<string, unknown>;

/** Deep enough for a GraphQL connection inside a response object. */
const MAX_DEPTH = 6;
const TOTAL = /total|count/i;
/** tRPC and GraphQL answer a batch with one such object for each operation. */
const ENVELOPE = /^(result|data|errors?|extensions)$/;

const isFields = (value: unknown): value is Fields =>
  Object.prototype.toString.call(value) === '[object Object]' &&
  !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

const kindOf = (item: unknown): string => (item === null ? 'null' : Array.isArray(item) ? 'list' : typeof item);
const isEnvelope = (item: unknown): boolean =>
  isFields(item) && Object.keys(item).length > 0 && Object.keys(item).every((key) => ENVELOPE.test(key));

/** An array of different things, such as `[error, data]`, is no list. */
const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && new Set(value.map(kindOf)).size <= 1 && !value.some(isEnvelope);

const partsOf = (value: unknown, depth: number): [string, unknown][] =>
  depth < MAX_DEPTH && (Array.isArray(value) || isFields(value)) ? Object.entries(value) : [];

/** The outermost lists. */
export const listsIn = (value: unknown, depth = 0): unknown[][] =>
  isList(value) ? [value] : partsOf(value, depth).flatMap(([, part]) => listsIn(part, depth + 1));

/** A copy with its lists empty and their totals zero, or the value itself if it has no list. */
export function emptied(value: unknown, depth = 0): unknown {
  if (isList(value)) return [];
  if (listsIn(value, depth).length === 0) return value;
  const parts = partsOf(value, depth).map(
    ([key, part]) => [key, typeof part === 'number' && TOTAL.test(key) ? 0 : emptied(part, depth + 1)] as const,
  );
  return Array.isArray(value) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

/** A copy with an item in each empty list and a one for each zero, or the value itself if it has neither. */
export function filled(value: unknown, depth = 0): unknown {
  if (isList(value)) return value.length === 0 ? [{}] : value;
  const parts = partsOf(value, depth);
  const changed = parts.map(([key, part]) => [key, filled(part, depth + 1)] as const);
  if (parts.every(([, part], at) => Object.is(part, changed[at]![1]))) return value === 0 ? 1 : value;
  return Array.isArray(value) ? changed.map(([, part]) => part) : Object.fromEntries(changed);
}

export const textsIn = (value: unknown, depth = 0): string[] =>
  typeof value === 'string' ? [value] : partsOf(value, depth).flatMap(([, part]) => textsIn(part, depth + 1));
