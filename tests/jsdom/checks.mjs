import { CANNOT_FAIL_CHECKS, LONG_CANNOT_FAIL_CHECKS } from './cannot-fail-checks.mjs';
import { FAILURES_CHECKS } from './failures-checks.mjs';
import { FIX_CAUSE_CHECKS } from './fix-cause-checks.mjs';
import { FIX_CHECKS } from './fix-checks.mjs';
import { HARM_CHECKS } from './harm-checks.mjs';
import { HUNT_CHECKS } from './hunt-checks.mjs';
import { RACE_CHECKS } from './race-checks.mjs';
import { RECORDING_CHECKS } from './recording-checks.mjs';
import { PROJECT_CHECKS } from './project-checks.mjs';
import { RESULT_CHECKS } from './result-checks.mjs';
import { RULE_CHECKS } from './rule-checks.mjs';
import { LONG_RUN_CHECKS, RUN_CHECKS } from './run-checks.mjs';
import { STOPPED_CHECKS } from './stopped-checks.mjs';
import { RUNNER_CHECKS, SET_UP_CHECKS } from './set-up-checks.mjs';
import { WHY_CHECKS, LONG_WHY_CHECKS } from './why-checks.mjs';

/** Each takes a project. `npm test` and `npm run test:compat` both run them. */
export const checksFor = (runner) =>
  Object.entries({
    ...RECORDING_CHECKS,
    ...RULE_CHECKS,
    ...WHY_CHECKS,
    ...CANNOT_FAIL_CHECKS,
    ...RESULT_CHECKS,
    ...SET_UP_CHECKS,
    ...RUNNER_CHECKS[runner],
    ...RUN_CHECKS,
    ...HUNT_CHECKS,
    ...FIX_CHECKS,
  });

/** These start the runner many times. `npm run test:runs` and `npm run test:compat` run them. */
export const LONG_CHECKS = Object.entries({
  ...STOPPED_CHECKS,
  ...PROJECT_CHECKS,
  ...HARM_CHECKS,
  ...FIX_CAUSE_CHECKS,
  ...RACE_CHECKS,
  ...FAILURES_CHECKS,
  ...LONG_RUN_CHECKS,
  ...LONG_WHY_CHECKS,
  ...LONG_CANNOT_FAIL_CHECKS,
});
