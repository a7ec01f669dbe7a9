/** What the preset tells the page about the project's folders. */
export interface ProjectLayout {
  /** This addon's own built files, relative to the project. */
  addon: string;
  /** The absolute paths of the project and of the folder that Vite serves. Only a dev server's page gets them. */
  project?: string;
  served?: string;
  /** The preset made this static build write a source map beside each script. */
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

/** Converts a file name from a source map, or a script's URL, to a path relative to the project. */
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

/** Returns the installed package that contains this path. */
export function packageOf(path: string): string | undefined {
  const at = path.lastIndexOf('node_modules/');
  return at < 0 ? undefined : /^(?:@[^/]+\/)?[^/]+/.exec(path.slice(at + 'node_modules/'.length))?.[0];
}
