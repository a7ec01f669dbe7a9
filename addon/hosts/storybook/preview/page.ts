import type { HostPage } from '../../../record/snapshots/pack';

export const PREVIEW_PAGE: HostPage = {
  isOwn: (element) => element.classList.contains('sb-wrapper'),
  containers: ['storybook-root', 'storybook-docs'],
  // Storybook may still be showing its spinner instead of the story when React first commits.
  bodyClasses: (classes) => [...classes.filter((name) => !name.startsWith('sb-show-')), 'sb-show-main'],
};
