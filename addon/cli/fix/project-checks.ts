import { withBiome } from './biome';
import { projectEslint } from './eslint';
import { projectFormat } from './prettier';
import type { ProjectFiles } from './project-files';
import { StaticChecks } from './static-checks';
import { projectTypeScript } from './typescript';

/** The linter, the compiler and the formatter that the project has. */
export function projectChecks(project: string, files: ProjectFiles): StaticChecks {
  const checkers = [projectEslint(project), projectTypeScript(project)].filter((one) => one !== undefined);
  return new StaticChecks(checkers, withBiome(project, projectFormat(project)), files.pathOf);
}
