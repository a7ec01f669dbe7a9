/** What the preset tells the page about the project's folders. */
export interface ProjectLayout {
  /** This addon's own built files, relative to the project. */
  addon: string;
  /** Absolute, and given to a dev server's page only: the project, and the folder that Vite serves. */
  project?: string;
  served?: string;
  /** The preset has had this static build write a source map beside each script. */
  hasMapFiles?: boolean;
}

/** The preset rewrites the paths in a static build's source maps to begin with this. */
export const PROJECT_PREFIX = 'project:///';

function relative(from: string, to: string): string {
  const base = from.split('/').filter(Boolean);
  const path = to.split('/').filter(Boolean);
  let shared = 0;
  while (shared < base.length && base[shared] === path[shared]) shared++;
  return [...base.slice(shared).map(() => '..'), ...path.slice(shared)].join('/');
}

/** A source map's name for a file, or a script's own URL, as a path relative to the project. */
export function projectPath(source: string, scriptUrl: string, { project, served }: ProjectLayout): string {
  if (source.startsWith(PROJECT_PREFIX)) return source.slice(PROJECT_PREFIX.length);
  const webpack = /^webpack:\/\/(?:@[^/]+\/)?[^/]*\/(?:\.\/)?([^?]*)/.exec(source);
  if (webpack) return webpack[1]!;
  const isAbsolute = /^([a-z]:)?\//i.test(source);
  if (isAbsolute && project) return relative(project, source);
  const { pathname } = new URL(source.replaceAll('%', '%25'), scriptUrl);
  const path = decodeURIComponent(pathname);
  if (!project) return path.slice(1);
  // Vitest imports a file of stories by its absolute path.
  if (/[?&]browserv=/.test(scriptUrl) && path.startsWith(`${project}/`)) return relative(project, path);
  return relative(project, path.startsWith('/@fs/') ? path.slice(4) : `${served}${path}`);
}

/** The installed package that a path lies in. */
export function packageOf(path: string): string | undefined {
  const at = path.lastIndexOf('node_modules/');
  return at < 0 ? undefined : /^(?:@[^/]+\/)?[^/]+/.exec(path.slice(at + 'node_modules/'.length))?.[0];
}
