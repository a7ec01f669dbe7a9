import type { Trace } from '../../trace/trace';
import type { Renderer } from './internals';
import type { Build, ReactState } from './state';

export const versionOf = (renderer: Renderer): string => renderer.reconcilerVersion ?? renderer.version ?? 'unknown';

export const isKnown = (renderer: Renderer): boolean =>
  renderer.bundleType === 1 && /^1[89]\./.test(versionOf(renderer));

export const buildOf = ({ builds }: ReactState, renderer: Renderer | undefined): Build | undefined =>
  renderer && isKnown(renderer) ? builds.get(renderer.currentDispatcherRef ?? renderer) : undefined;

export function whyUnobserved(renderer: Renderer | undefined, isTest: boolean): Trace['unobserved'][number] {
  if (renderer?.bundleType === 0 && isTest) {
    return {
      reason: 'Verdicts are unavailable: the tests run on the production build of React, which has no act.',
      fix: 'Run them with NODE_ENV=test.',
    };
  }
  if (renderer?.bundleType === 0) {
    return {
      reason: 'Verdicts are unavailable: the story runs on the production build of React, which has no act.',
      fix: "Use `storybook dev`, or build without the addon's option `developmentBuild: false`.",
    };
  }
  return {
    reason: `Verdicts are unavailable: the addon does not know the internals of React ${renderer ? versionOf(renderer) : 'in this page'}.`,
    fix: 'Use one copy of React 18 or 19, or update storybook-addon-act-timeline.',
  };
}
