import { contentsOf, isCopy } from './contents';

/** One update that stored a response. */
export interface Write {
  before: unknown;
  after: unknown;
  /** The response's body, as the application read it. */
  body?: unknown;
  /** The setter was called with a value, not with an updater function or an action. */
  isPlain: boolean;
}

function parsed(body: unknown): unknown {
  try {
    return typeof body === 'string' ? JSON.parse(body) : body;
  } catch {
    return body;
  }
}

/** Whether the `older` response, which arrived last, replaced the data from `newer` instead of adding to it. */
export function overwrites(older: Write, newer: Write): boolean {
  const { before, after, isPlain } = older;
  if (typeof after === 'boolean' || isCopy(before, after)) return false;
  const sent = contentsOf(parsed(older.body));
  if (typeof before === 'number' && typeof after === 'number') {
    const isTally = after === before + 1 || (before === 1 && after === 0);
    return sent.leaves.has(after) || (isPlain && !isTally);
  }
  if (typeof before === 'string' && typeof after === 'string') {
    return sent.leaves.has(after) || (isPlain && !after.includes(before));
  }

  const [original, stored, had, left] = [newer.before, newer.after, before, after].map(contentsOf);
  // Values that both responses contain, such as an envelope, do not show which response remains in the state.
  const brought = [...stored!.leaves].filter(
    (leaf) => had!.leaves.has(leaf) && !original!.leaves.has(leaf) && !sent.leaves.has(leaf),
  );
  const kept = brought.filter((leaf) => left!.leaves.has(leaf)).length;
  const lost = brought.length - kept;
  const objects = [...stored!.objects].filter((object) => had!.objects.has(object) && !original!.objects.has(object));
  const survivors = objects.some((object) => left!.objects.has(object));
  if (kept > 0 && kept >= lost && (survivors || left!.size > had!.size)) return false;
  if (lost === 0 && survivors) return false;
  if (isPlain) return lost > 0 || kept === 0;
  // A reducer or an updater may also change counters and timestamps, so only response data proves a replacement.
  const took = [...left!.leaves].some((leaf) => sent.leaves.has(leaf) && !had!.leaves.has(leaf));
  const lostText = brought.some((leaf) => typeof leaf === 'string' && !left!.leaves.has(leaf));
  if (lost > 0) return lostText || took;
  // The newer response was empty or a subset of the older one, so check whether the older list replaced its list.
  const isList = (object: object): boolean => Array.isArray(object);
  return took && objects.some(isList) && [...left!.objects].some((one) => isList(one) && sent.objects.has(one));
}
