import type * as preview from '../../../preview';

type Hook = (context: object) => unknown;

interface Annotations {
  loaders?: Hook[];
  beforeEach?: Hook[];
  afterEach?: Hook[];
  /** Storybook 8's name for `afterEach`. */
  experimental_afterEach?: Hook[];
  runStep?: typeof preview.runStep;
}

const isOurs = (loader: Hook): boolean => 'actTimeline' in loader;

/**
 * In Storybook 8, 9 and early 10, the project's setup file must list each addon's annotations. This adds ours if the
 * setup file does not list them.
 */
export function addAnnotations(ours: typeof preview): void {
  const project = Reflect.get(globalThis, 'globalProjectAnnotations') as Annotations | undefined;
  if (!project || project.loaders?.some(isOurs)) return;
  const { loaders = [], beforeEach = [], afterEach = [], experimental_afterEach = [], runStep } = project;
  project.loaders = [...ours.loaders, ...loaders];
  project.beforeEach = [ours.beforeEach, ...beforeEach];
  project.afterEach = [ours.afterEach, ...afterEach];
  project.experimental_afterEach = [ours.afterEach, ...experimental_afterEach];
  project.runStep = (label, play, context) =>
    ours.runStep(label, () => (runStep ? runStep(label, play, context) : play(context)), context);
}
