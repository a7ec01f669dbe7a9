import { VITEST_FIX_CHECKS } from '../jsdom/fix-cause-checks.mjs';
import { declareChecks } from './declare-checks.mjs';

declareChecks('vitest', VITEST_FIX_CHECKS);
