import { resolve } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { namedBaseline, readBaseline, type Baseline } from '../../../store/baseline/baseline-file';
import type { ActTimelineOptions } from './options';
import { outputDir as defaultDir } from '../../../store/layout';

const OURS = ['outputDir', 'baseline', 'snapshots'];
const SNAPSHOTS = ['problems', 'all', 'none'];

export interface Settings {
  directory: string;
  baseline: Baseline | undefined;
  snapshots: ActTimelineOptions['snapshots'];
}

/** Checks the addon's options. Other keys belong to the runner, unless they look like a typo of one of ours. */
export function readOptions(options: ActTimelineOptions): Settings {
  const refuse = (message: string): never => {
    throw new Error(`actTimelineHooks: ${message}`);
  };
  if (typeof options !== 'object' || options === null) refuse('its argument must be an object.');
  for (const key of Object.keys(options).filter((key) => !OURS.includes(key))) {
    const meant = OURS.find((name) => distance(name.toLowerCase(), key.toLowerCase()) <= 3);
    if (meant) refuse(`there is no option '${key}'. Did you mean '${meant}'?`);
    if (['test', 'rules', 'expect', 'ignore', 'settle', 'disable'].includes(key)) {
      refuse(`'${key}' belongs in parameters.actTimeline, for instance in .storybook/preview.`);
    }
  }
  const { outputDir = defaultDir(), baseline = namedBaseline(), snapshots } = options;
  for (const [name, path] of Object.entries({ outputDir, baseline })) {
    if (path !== undefined && (typeof path !== 'string' || path === '')) refuse(`'${name}' must be a path.`);
  }
  if (snapshots !== undefined && !SNAPSHOTS.includes(snapshots)) {
    refuse(`'snapshots' must be 'problems', 'all' or 'none', not ${JSON.stringify(snapshots)}.`);
  }
  return { directory: resolve(outputDir), baseline: readBaseline(baseline), snapshots };
}
