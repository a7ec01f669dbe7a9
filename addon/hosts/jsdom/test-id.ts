import { createHash } from 'node:crypto';

const hash = (text: string): string => createHash('sha256').update(text, 'utf16le').digest('hex').slice(0, 8);

/** Readable, safe as a file name, and different for any two texts. The end of a text says most. */
function slug(text: string, length: number): string {
  const words = text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return [words.join('-').slice(-length).replace(/^-/, ''), hash(text)].filter(Boolean).join('-');
}

/** What the ids of a file's tests begin with. */
export const idPrefix = (file: string): string => `${slug(file, 50)}--`;

/** The ids of a file's tests, in the order of their declaration. Those that share a name are numbered. */
export function testIds(file: string, names: readonly string[]): string[] {
  const prefix = idPrefix(file);
  const seen = new Map<string, number>();
  return names.map((name) => {
    const nth = (seen.get(name) ?? 0) + 1;
    seen.set(name, nth);
    return `${prefix}${slug(name, 70)}${nth > 1 ? `-${nth}` : ''}`;
  });
}
