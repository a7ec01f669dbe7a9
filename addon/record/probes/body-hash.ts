import { MAX_BODY } from '../core/limits';

const SALT = Math.random() * 2 ** 32;

/** A salted hash that tells two bodies apart within one page, without revealing their contents. */
export function hashBody(body: unknown): string | undefined {
  if (typeof body !== 'string' && !(body instanceof URLSearchParams)) return undefined;
  const text = String(body);
  let hash = SALT ^ text.length;
  for (let at = Math.min(text.length, MAX_BODY); at--;) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return (hash >>> 0).toString(36);
}
