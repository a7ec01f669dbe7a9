// The recorder learns a secret from the typed keys, but a test that does not await its typing can end before them. We
// then read the secret from the source.
const LAST_ARGUMENT =
  /\b(?:type|keyboard)\((?:[^;]*?,)?\s*(?:(['"`])(.+?)\1|([\w$]+))\s*(?:,\s*\{[^}]*\})?,?\s*\);?\s*(?:\/\/.*)?$/m;

/** The text that the call on this line types, if it is a literal or a constant in the same file. */
export function typedAt(lines: readonly string[], line: number): string | undefined {
  const [, , written, name] = LAST_ARGUMENT.exec(lines.slice(line - 1, line + 5).join('\n')) ?? [];
  const constants = [...lines.join('\n').matchAll(/([\w$]+)\s*=\s*(['"`])(.+?)\2/g)];
  return (written ?? constants.find(([, declared]) => declared === name)?.[3])?.replace(/\{\w+\}.*/, '');
}
