import { networkMode } from './network-mode';
import { replay } from './replay';
import type { Feature } from './session';
import { timeTravel } from './time-travel';

export const FEATURES: Feature[] = [timeTravel, networkMode, replay];
