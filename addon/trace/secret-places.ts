// A command that shows source code must mask the secrets that a run has seen, but a trace must not contain them. So a
// trace identifies each secret's location by the code before it, which still works after most edits.
import * as v from 'valibot';

export const SecretPlaceSchema = v.object({
  file: v.string(),
  /** A hash of the code just before the secret, and of the character after it. */
  around: v.number(),
  length: v.number(),
});

type SecretPlace = v.InferOutput<typeof SecretPlaceSchema>;

/** How many characters before the secret are hashed, not counting white space. */
const BEFORE = 20;
/** A shorter value would match unrelated code all over the file. */
const MIN_SECRET_LENGTH = 4;

/** Whether a value is unlikely to also be an ordinary word or number, so that it can be masked everywhere. */
export const isDistinctive = (value: string): boolean =>
  value.length >= 6 && !/^(?:\p{Lu}?\p{Ll}{1,11}(?:[ -]\p{Ll}+)*|\p{Lu}{1,11}|\d{1,7}|undefined)$/u.test(value);

/** FNV-1a. Single and double quotes hash alike, since a formatter may swap them. */
function hashAround(text: string, start: number, length: number): number {
  let hash = 0x811c9dc5;
  const add = (char = ''): number => (hash = Math.imul(hash ^ (char === '"' ? 39 : char.charCodeAt(0)), 0x01000193));
  add(text[start + length]);
  for (let at = start - 1, count = 0; at >= 0 && count < BEFORE; at--) {
    if (text[at]! <= ' ' || text[at] === '\ufeff') continue;
    add(text[at]);
    count++;
  }
  return hash >>> 0;
}

/** Finds these values in a file. A value that may be an ordinary word matches only at the start of a string. */
export function placesOfSecrets(file: string, text: string, values: readonly string[]): SecretPlace[] {
  return values.flatMap((value) => {
    if (value.length < MIN_SECRET_LENGTH || /^\s|[\r\n]/.test(value)) return [];
    const quote = [...'\'"`'].find((one) => text.includes(one + value));
    const start = quote ? text.indexOf(quote + value) + 1 : isDistinctive(value) ? text.indexOf(value) : -1;
    if (start < 0) return [];
    // A test can end when only part of the secret has been typed, so we include the rest of the string.
    const rest = quote && /^[^'"`{\s]*/.exec(text.slice(start + value.length))![0];
    const length = value.length + (rest?.length ?? 0);
    return { file, around: hashAround(text, start, length), length };
  });
}

/** Returns the values in the current source that match this location. */
export function secretsAt(text: string, { around, length }: SecretPlace): string[] {
  const found = new Set<string>();
  for (let start = 1; start + length <= text.length; start++)
    if (text[start]! > ' ' && hashAround(text, start, length) === around) found.add(text.slice(start, start + length));
  return [...found].filter((value) => !/[\r\n]/.test(value));
}
