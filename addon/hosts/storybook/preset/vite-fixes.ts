import { storyMaps } from './story-maps';
import { testImport } from './test-import';

/** The plugins that fix faults of Storybook's own Vite plugins. */
export const VITE_FIXES = [storyMaps, testImport];
