import { afterAll, test } from 'vitest';
import { LONG_CHECKS } from '../jsdom/checks.mjs';
import { FAILURES_LIBRARY_CHECKS } from '../jsdom/failures-checks.mjs';
import { FIX_OPTION_CHECKS } from '../jsdom/fix-cause-checks.mjs';
import { scratchProject } from '../jsdom/scratch-project.mjs';

/** Makes a test of each long check, in a project with the checkout's own version of this runner. */
export function declareChecks(runner, ownChecks = {}) {
  const project = scratchProject(runner);
  afterAll(() => project.remove('.'));
  for (const [name, check] of [
    ...LONG_CHECKS,
    ...Object.entries({ ...FIX_OPTION_CHECKS, ...FAILURES_LIBRARY_CHECKS, ...ownChecks }),
  ])
    test(name, () => check(project));
}
