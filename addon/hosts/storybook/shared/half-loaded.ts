import type { Trace } from '../../../trace/trace';

type Reason = Trace['unobserved'][number];

export const NO_ANNOTATIONS: Reason = {
  reason: 'Only half of the addon has loaded: the recorder is there, but its annotations are not.',
  fix: 'With CSF factories, add `actTimeline()` to the `addons` of `definePreview`.',
};

export const NO_RECORDER: Reason = {
  reason: 'Only half of the addon has loaded: its annotations are there, but the recorder is not.',
  fix: "Add 'storybook-addon-act-timeline' to `addons` in .storybook/main, and let the page run inline scripts.",
};

export const logHalfLoaded = ({ reason, fix }: Reason): void => console.error(`Act Timeline: ${reason} ${fix}`);

/** Set by the annotations when they find no recorder. */
export const LONE_ANNOTATIONS = '__ACT_TIMELINE_WITHOUT_RECORDER__';
