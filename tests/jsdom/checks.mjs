import { FIX_CHECKS } from './fix-checks.mjs';
import { HUNT_CHECKS } from './hunt-checks.mjs';
import { RECORDING_CHECKS } from './recording-checks.mjs';
import { RULE_CHECKS } from './rule-checks.mjs';
import { RUNNER_CHECKS, SET_UP_CHECKS } from './set-up-checks.mjs';

/** Each takes a project. `npm test` and `npm run test:compat` both run them. */
export const checksFor = (runner) =>
  Object.entries({
    ...RECORDING_CHECKS,
    ...RULE_CHECKS,
    ...SET_UP_CHECKS,
    ...RUNNER_CHECKS[runner],
    ...HUNT_CHECKS,
    ...FIX_CHECKS,
  });
