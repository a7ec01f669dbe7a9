import { afterAll, test } from 'vitest';
import { checksFor } from './checks.mjs';
import { scratchProject } from './scratch-project.mjs';

/** Makes a test of each check, in a project with the checkout's own version of this runner. */
export function declareChecks(runner) {
  const project = scratchProject(runner);
  afterAll(() => project.remove('.'));
  for (const [name, check] of checksFor(runner)) test(name, () => check(project), 300_000);
}
