// The recorder learns a secret from the keys that are typed, and a test that does not await its typing can end first.
const LAST_ARGUMENT =
  /\b(?:type|keyboard)\((?:[^;]*?,)?\s*(?:(['"`])(.+?)\1|([\w$]+))\s*(?:,\s*\{[^}]*\})?,?\s*\);?\s*(?:\/\/.*)?$/m;

/** The text that the call on this line types, if it is written there or in a constant of the file. */
export function typedAt(lines: readonly string[], line: number): string | undefined {
  const [, , written, name] = LAST_ARGUMENT.exec(lines.slice(line - 1, line + 5).join('\n')) ?? [];
  const constants = [...lines.join('\n').matchAll(/([\w$]+)\s*=\s*(['"`])(.+?)\2/g)];
  return (written ?? constants.find(([, declared]) => declared === name)?.[3])?.replace(/\{\w+\}.*/, '');
}
