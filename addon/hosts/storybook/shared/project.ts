import type { ProjectLayout } from '../../../record/locate/project-path';

/** What the preset tells the page about the project. */
export interface ProjectFacts extends ProjectLayout {
  /** Where this version of Storybook has `expect`, `waitFor` and `within`. */
  testModule?: string;
  /** The build would have had production React. */
  switchedReact?: boolean;
}

export const PROJECT_GLOBAL = '__ACT_TIMELINE_PROJECT__';

export const projectFacts = (): ProjectFacts => Reflect.get(globalThis, PROJECT_GLOBAL) ?? { addon: '' };
