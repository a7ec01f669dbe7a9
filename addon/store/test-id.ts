import { createHash } from 'node:crypto';

const hash = (text: string): string => createHash('sha256').update(text, 'utf16le').digest('hex').slice(0, 8);

/** A readable, unique name that is safe as a file name. We keep the end of a long text, which is the most specific. */
function slug(text: string, length: number): string {
  const words = text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return [words.join('-').slice(-length).replace(/^-/, ''), hash(text)].filter(Boolean).join('-');
}

/** Distinguishes the output files of one test file when several projects run it. */
export const variantOf = (...names: string[]): string => slug(names.join(' '), 30);

/** The prefix of the ids of a file's tests. */
export const idPrefix = (file: string): string => `${slug(file, 50)}--`;

export const isTestId = (id: string, file: string): boolean => id.startsWith(idPrefix(file));

/** The ids of a file's tests, in the order of their declaration. Tests that share a name are numbered. */
export function testIds(file: string, names: readonly string[]): string[] {
  const prefix = idPrefix(file);
  const seen = new Map<string, number>();
  return names.map((name) => {
    const nth = (seen.get(name) ?? 0) + 1;
    seen.set(name, nth);
    return `${prefix}${slug(name, 70)}${nth > 1 ? `-${nth}` : ''}`;
  });
}

/** The id of the same test when its file is referred to by another path. */
export const movedId = (id: string, from: string, to: string): string =>
  id.startsWith(idPrefix(from)) ? idPrefix(to) + id.slice(idPrefix(from).length) : id;

/** The hash of the test's name, and its number. */
const endingOf = (id: string): string | undefined => /[\da-f]{8}(?:-\d{1,7})?$/.exec(id)?.[0];

/** Rebuilds the id from another name, such as a name with a secret masked. The id keeps its hash and its number. */
export const renamedId = (id: string, file: string, name: string): string =>
  idPrefix(file) + slug(name, 70).slice(0, -8) + endingOf(id);

/** Whether two ids belong to the same test, even if one of them was renamed with `renamedId`. */
export const isSameTest = (a: string, b: string): boolean =>
  a.split('--')[0] === b.split('--')[0] && endingOf(a) === endingOf(b);

/**
 * For each test in a later run of a file, returns its index in an earlier run, or -1. A test whose name differs between
 * runs is matched by its index.
 */
export function matchTests(earlier: readonly string[], later: readonly string[]): number[] {
  const places = new Map(earlier.map((id, at) => [id, at]));
  const stayed = new Set(later);
  const isRenamed = (at: number): boolean => earlier.length === later.length && !stayed.has(earlier[at]!);
  return later.map((id, at) => places.get(id) ?? (isRenamed(at) ? at : -1));
}
