import type { ProjectLayout } from '../../../record/locate/project-path';

/** What the preset tells the page about the project. */
export interface ProjectFacts extends ProjectLayout {
  /** The module that exports `expect`, `waitFor` and `within` in this version of Storybook. */
  testModule?: string;
  /** True if the addon switched this build from production React to development React. */
  switchedReact?: boolean;
}

export const PROJECT_GLOBAL = '__ACT_TIMELINE_PROJECT__';

export const projectFacts = (): ProjectFacts => Reflect.get(globalThis, PROJECT_GLOBAL) ?? { addon: '' };
