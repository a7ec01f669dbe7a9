import { fixRun } from './fix-run';
import { flowRun } from './flow-run';
import { feedPanel } from './live-feed';
import { networkMode } from './network-mode';
import { outline } from './outline';
import { replay } from './replay';
import { sendSources } from './send-sources';
import { sharedStores } from './shared-stores';
import type { Feature } from './story-session';
import { sweepRun } from './sweep-run';
import { timeTravel } from './time-travel';

export const FEATURES: Record<string, Feature> = {
  feedPanel,
  outline,
  timeTravel,
  networkMode,
  replay,
  flowRun,
  fixRun,
  sweepRun,
  sendSources,
  sharedStores,
};
