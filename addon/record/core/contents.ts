// Reads the application's values without running any of its code.

/** The most values that one traversal visits. */
const MAX_VALUES = 50_000;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Returns an object's keys and values. It does not call getters, or look inside DOM elements and buffers. */
function entriesOf(object: object): [unknown, unknown][] {
  try {
    if (object instanceof Map) return [...Map.prototype.entries.call(object)];
    if (object instanceof Set) return [...Set.prototype.values.call(object)].map((value, at) => [at, value]);
    if (object instanceof Date) return [['time', Date.prototype.getTime.call(object)]];
    if (object instanceof EventTarget || ArrayBuffer.isView(object)) return [];
    // The other fields of a React element point into React's fiber tree.
    const keys = Object.hasOwn(object, '$$typeof') ? ['key', 'props'] : Object.keys(object);
    return keys.map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value]);
  } catch {
    // The object is a revoked proxy, or a proxy of a built-in.
    return [];
  }
}

interface Contents {
  /** The strings and numbers at any depth. */
  leaves: Set<unknown>;
  objects: Set<object>;
  /** How many strings and numbers there are, repeated ones included. */
  size: number;
}

export function contentsOf(root: unknown): Contents {
  const contents: Contents = { leaves: new Set(), objects: new Set(), size: 0 };
  const queue = [root];
  for (let at = 0; at < queue.length && at < MAX_VALUES; at++) {
    const value = queue[at];
    if (/^(string|number|bigint)$/.test(typeof value)) {
      contents.leaves.add(value);
      contents.size++;
    } else if (isObject(value) && !contents.objects.has(value)) {
      contents.objects.add(value);
      for (const [, held] of entriesOf(value)) queue.push(held);
    }
  }
  return contents;
}

/** Whether two values are deeply equal. Functions have no contents to compare, so they count as equal. */
export function isCopy(left: unknown, right: unknown): boolean {
  const queue: [unknown, unknown][] = [[left, right]];
  const seen = new Set<object>();
  for (let at = 0; at < queue.length; at++) {
    if (at === MAX_VALUES) return false;
    const [a, b] = queue[at]!;
    if (Object.is(a, b) || (typeof a === 'function' && typeof b === 'function')) continue;
    if (!isObject(a) || !isObject(b) || a instanceof EventTarget) return false;
    if (seen.has(a)) continue;
    seen.add(a);
    const [ours, theirs] = [entriesOf(a), new Map(entriesOf(b))];
    if (ours.length !== theirs.size || ours.some(([key]) => !theirs.has(key))) return false;
    for (const [key, value] of ours) queue.push([value, theirs.get(key)]);
  }
  return true;
}
