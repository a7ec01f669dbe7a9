import type { ProjectLayout } from '../../../record/locate/project-path';

/** What the preset tells the page about the project. */
export type ProjectFacts = ProjectLayout;

export const PROJECT_GLOBAL = '__ACT_TIMELINE_PROJECT__';

export const projectFacts = (): ProjectFacts => Reflect.get(globalThis, PROJECT_GLOBAL) ?? { addon: '' };
