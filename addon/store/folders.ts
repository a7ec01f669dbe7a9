import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

/** Converts a path to forward slashes, as traces store it. */
export const slashed = (path: string): string => path.replaceAll(sep, '/');

/** An absolute folder and those above it, the nearest first. */
export const upFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];

const holding = (name: string, folder: string): string[] => upFrom(folder).filter((one) => existsSync(join(one, name)));

/** The root of the repository that a folder is in. Without Git it is the outermost package. */
export const repositoryOf = (folder: string): string =>
  holding('.git', folder)[0] ?? holding('package.json', folder).at(-1) ?? folder;

/** The package that a folder is in. */
export const packageFolderOf = (folder: string): string | undefined => holding('package.json', folder)[0];
