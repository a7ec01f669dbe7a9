import { testImport } from './test-import';
import { trueMaps } from './true-maps';

/** The plugins that fix faults of other Vite plugins. */
export const VITE_FIXES = [trueMaps, testImport];
