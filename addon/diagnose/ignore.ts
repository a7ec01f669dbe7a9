import type { Subject } from './rule';

const asFolders = (path: string): string => `/${path.replaceAll('\\', '/').replace(/^(\.|\*\*)?\/|\/\*{0,2}$/g, '')}/`;

/** A string matches a component's name or whole segments of a path. A regular expression is tested against both. */
export function isIgnored(ignore: readonly (string | RegExp)[], subject: Subject): boolean {
  if (ignore.length === 0) return false;
  const { component, source, package: library } = subject;
  const paths = [source?.file, library, library && `node_modules/${library}/`].filter((path) => path !== undefined);
  return ignore.some((entry) =>
    typeof entry === 'string'
      ? entry === component || paths.some((path) => asFolders(path).includes(asFolders(entry)))
      : // Unlike `test`, `search` keeps no position between calls of a global pattern.
        [component, ...paths].some((text) => text !== undefined && text.search(entry) >= 0),
  );
}
