import { afterAll, describe, test } from 'vitest';
import { RECORDING_CHECKS } from './recording-checks.mjs';
import { scratchProject } from './scratch-project.mjs';
import { RUNNER_CHECKS, SET_UP_CHECKS } from './set-up-checks.mjs';

describe.each(['jest', 'vitest'])('under %s', (runner) => {
  const project = scratchProject(runner);
  afterAll(() => project.remove('.'));
  for (const [name, check] of Object.entries({ ...RECORDING_CHECKS, ...SET_UP_CHECKS, ...RUNNER_CHECKS[runner] }))
    test(name, () => check(project), 240_000);
});
